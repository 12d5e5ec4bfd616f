#include "subsets/articles.hpp"

#include <map>

namespace bnp {

std::vector<Article> articles_of(const Cargo& cargo, const Hold& hold, const Prices& prices,
                                 bool keep_all) {
    std::vector<Article> articles;
    std::map<int, Article> groups;
    for (int type = 0; type < cargo.types(); ++type) {
        const int limit = prices.limits[type];
        if (limit == 0) continue;
        if (const int group = cargo.items[type].group; group >= 0) {
            groups[group].parts.emplace_back(type, limit);
            groups[group].value += prices.values[type] * limit;
        } else {
            articles.push_back({{{type, 1}}, prices.values[type], limit});
        }
    }
    for (auto& [group, article] : groups) articles.push_back(std::move(article));

    std::vector<bool> rewarded(cargo.types(), keep_all);
    for (const Term& term : prices.terms) {
        if (term.bonus <= 0) continue;
        for (const auto& [type, count] : term.least) rewarded[type] = true;
    }
    std::erase_if(articles, [&](const Article& article) {
        bool wanted = article.value > 0;
        for (const auto& [type, count] : article.parts) {
            if (!hold.admits[type]) return true;
            wanted = wanted || rewarded[type];
        }
        return !wanted;
    });
    std::ranges::stable_sort(articles, std::greater{}, [&](const Article& article) {
        double volume = 0;
        for (const auto& [type, count] : article.parts) {
            volume += rough_volume(cargo.items[type].orientations.front()) * count;
        }
        return volume;
    });
    return articles;
}

}  // namespace bnp
