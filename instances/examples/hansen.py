"""The nine Bang & Olufsen instances, from Tables 7 and 8 of Hansen's 2003 report."""

from instances.model import Bin, Instance, Item, Rules, Units

# Length, width and height in mm, rotation, weight in kg, load bearing in g/mm².
_TYPES = (
    (1200, 800, 1370, "upright", 80, 0.16),
    (1100, 800, 1470, "upright", 80, 0.17),
    (800, 800, 1260, "upright", 80, 0.23),
    (800, 600, 1020, "upright", 80, 0.31),
    (1100, 800, 1090, "upright", 80, 0.17),
    (965, 590, 820, "upright", 80, 0.26),
    (765, 595, 795, "upright", 40, 0.00),
    (620, 495, 680, "upright", 35, 0.00),
    (800, 600, 1175, "any", 7, 2.08),
    (2020, 290, 320, "any", 20, 1.71),
    (490, 490, 120, "any", 25, 4.16),
    (455, 396, 440, "any", 15, 5.55),
    (380, 360, 450, "any", 8, 7.31),
    (380, 360, 450, "any", 7, 7.31),
    (1216, 170, 205, "any", 12, 4.84),
    (1425, 360, 220, "any", 18, 1.95),
    (1190, 280, 190, "any", 16, 3.00),
    (650, 460, 265, "any", 12, 3.34),
    (1060, 410, 220, "any", 22, 2.30),
    (690, 510, 270, "any", 13, 2.84),
    (850, 435, 210, "any", 11, 2.70),
)

# The paper heads the fifth column 46, but it sums to 47.
QUANTITIES = {
    "bo-1": (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0),
    "bo-2": (1, 1, 1, 2, 1, 1, 1, 2, 2, 1, 2, 1, 1, 2, 1, 1, 2, 2, 2, 2, 0),
    "bo-3": (1, 1, 1, 2, 2, 2, 2, 2, 1, 2, 2, 1, 1, 1, 2, 1, 1, 2, 1, 2, 2),
    "bo-4": (1, 1, 1, 2, 1, 2, 2, 3, 1, 2, 1, 1, 2, 2, 2, 2, 2, 1, 1, 3, 0),
    "bo-5": (1, 1, 2, 1, 2, 3, 3, 3, 2, 2, 2, 2, 3, 2, 2, 3, 2, 3, 2, 3, 3),
    "bo-6": (1, 4, 1, 2, 3, 1, 1, 3, 2, 1, 1, 3, 3, 2, 3, 2, 3, 3, 3, 3, 0),
    "bo-7": (1, 4, 1, 2, 2, 1, 1, 4, 1, 2, 1, 4, 3, 3, 2, 4, 1, 3, 1, 2, 3),
    "bo-8": (1, 3, 1, 2, 1, 1, 2, 4, 3, 6, 1, 2, 2, 4, 2, 1, 4, 3, 2, 5, 4),
    "bo-9": (1, 3, 1, 4, 5, 3, 4, 2, 2, 5, 1, 2, 5, 1, 1, 4, 3, 3, 4, 4, 0),
}


def instance(name: str) -> Instance:
    rows = enumerate(zip(_TYPES, QUANTITIES[name], strict=True), 1)
    items = [
        Item(
            str(number),
            length,
            width,
            height,
            quantity=quantity,
            weight=1000 * kilograms,
            rotation=rotation,
            max_pressure=bearing,
        )
        for number, ((length, width, height, rotation, kilograms, bearing), quantity) in rows
        if quantity
    ]
    bins = [Bin("pallet", 1200, 800, 2700)]
    rules = Rules(pattern="robot", min_support=0.9)
    return Instance(bins, items, rules, name=name, units=Units(length="mm", weight="g"))
