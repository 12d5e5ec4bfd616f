"""One loaded bin, in whole numbers."""

from collections import Counter

from feasibility.verify.exact import Box, show, whole_boxes
from feasibility.verify.terms import Terms
from instances.solution import PackedBin


class Scene:
    """`boxes` and `ids` go by the placement's number; `unit` steps make one unit of length.

    `items` and `counts` have the known ids only, and `solids` the boxes that have a volume.
    """

    def __init__(self, terms: Terms, packed: PackedBin) -> None:
        self.boxes, self.unit = whole_boxes(packed.placements)
        self.ids = [placement.item for placement in packed.placements]
        self.counts = Counter(self.ids)
        self.unknown = [label for label in self.counts if label not in terms.items]
        for label in self.unknown:
            del self.counts[label]
        self.items = {label: terms.items[label] for label in self.counts}
        self.solids = [b for b in self.boxes if b[0] < b[3] and b[1] < b[4] and b[2] < b[5]]

    def name(self, number: int) -> str:
        return f"{self.ids[number]} (placement {number + 1})"

    def length(self, steps: int) -> str:
        return show(steps, self.unit)

    def size(self, box: Box) -> str:
        return " x ".join(self.length(box[axis + 3] - box[axis]) for axis in range(3))
