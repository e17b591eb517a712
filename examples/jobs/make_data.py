"""Made-up tables for the jobs in docs/constraints.md. The small ones beside this file are `python make_data.py .`

python make_data.py FOLDER [SCALE [SEED]]
"""

import csv
import sys
from collections import Counter
from pathlib import Path

import numpy as np

import graphenc


def write(path, header, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def exams(folder, scale, random):
    """The courses lie on a ring. A student takes four near a favorite one, and later a few add any other."""
    courses = 20 * scale
    popularity = random.permutation(1 / np.sqrt(np.arange(1, courses + 1)))
    enrollments = set()
    students = 40 * scale + 20 * scale * (scale - 1)
    for student in range(students):
        favorite = random.choice(courses, p=popularity / popularity.sum())
        steps = np.round(random.normal(0, 2 + scale / 3, 3)).astype(int)
        enrollments |= {(student, course % courses) for course in favorite + np.append(steps, 0)}
    late = enrollments | {(random.integers(students), random.integers(courses)) for _ in range(6 * scale)}
    for name, rows in (("enrollments", enrollments), ("late", late)):
        write(folder / f"{name}.csv", ["student", "course"], [(f"s{s}", f"C{c}") for s, c in sorted(rows)])
    seats = Counter(course for _, course in enrollments)
    write(folder / "courses.csv", ["id", "seats"], [(f"C{course}", seats[course]) for course in sorted(seats)])
    timetable = graphenc.solve("coloring", folder / "enrollments.csv", group_by="student", time_limit=10, threads=1)
    (folder / "yesterday.txt").write_text("".join(f"{c} {slot}\n" for c, slot in timetable.solution.items()))


def wedding(folder, scale, random):
    """Parties of one to five guests. Each can't stand a few of the others."""
    parties = 10 + 5 * scale
    feuds = np.argwhere(np.triu(random.random((parties, parties)) < (3 + scale / 3) / parties, 1))
    write(folder / "feuds.csv", ["source", "target"], [(f"P{a}", f"P{b}") for a, b in feuds])
    guests = 1 + random.binomial(4, 0.35, parties)
    write(folder / "parties.csv", ["id", "guests"], [(f"P{party}", count) for party, count in enumerate(guests)])


def stocks(folder, scale, random):
    """Two stocks are correlated if both follow the market closely, and sooner so within a sector."""
    count = 30 * scale
    sectors = random.choice(["energy", "food", "health", "media", "steel", "tech"], count)
    closeness = random.random(count)
    likeness = np.outer(closeness, closeness) + 0.15 * (sectors[:, None] == sectors)
    pairs = np.argwhere(np.triu(likeness + random.normal(0, 0.04, likeness.shape) > 0.25, 1))
    write(folder / "correlated.csv", ["source", "target"], [(f"S{a}", f"S{b}") for a, b in pairs])
    prices = 10 + random.gamma(2, 70, count).astype(int)
    weights = 1 + (prices * (0.4 + closeness) * random.uniform(0.7, 1.3, count)).astype(int)
    rows = zip((f"S{stock}" for stock in range(count)), weights, prices, sectors, strict=True)
    write(folder / "stocks.csv", ["id", "weight", "price", "sector"], rows)


def make_data(folder, scale=1, seed=1):
    folder.mkdir(parents=True, exist_ok=True)
    for job in (exams, wedding, stocks):
        job(folder, scale, np.random.default_rng(seed))


if __name__ == "__main__":
    make_data(Path(sys.argv[1]), *map(int, sys.argv[2:]))
