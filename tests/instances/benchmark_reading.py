"""CPU time to read item lists in which every row differs.

python -m tests.instances.benchmark_reading [ROWS] [FORMAT...]
"""

import csv
import json
import random
import sys
import tempfile
import time
from pathlib import Path

from instances.formats import read

KEYS = ["id", "length", "width", "height", "quantity", "weight"]


def write(path, rows):
    if path.suffix == ".json":
        path.write_text(json.dumps([dict(zip(KEYS, row, strict=True)) for row in rows]))
    elif path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows([KEYS, *rows])
    else:
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in [KEYS, *rows]:
            sheet.append(row)
        book.save(path)


def main(count="100000", *formats):
    draw = random.Random(0).randint
    rows = [
        [
            f"sku{index}",
            draw(10, 900),
            draw(10, 900),
            draw(10, 900),
            draw(1, 9),
            draw(1, 5000) / 100,
        ]
        for index in range(int(count))
    ]
    with tempfile.TemporaryDirectory() as folder:
        for format in formats or ("csv", "json", "xlsx"):
            path = Path(folder) / f"items.{format}"
            write(path, rows)
            start = time.process_time()
            items = len(read(path, bins="1200x1000x1000").items)
            print(f"{format}: {items:,} rows in {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
