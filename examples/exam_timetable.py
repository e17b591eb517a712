"""The fewest time slots in which no student has two exams at once: a coloring."""

import random
from collections import defaultdict
from itertools import combinations

import graphenc

draw = random.Random(1)
courses = [f"{subject} {level}" for subject in ("Algebra", "Biology", "Chemistry", "Drama") for level in range(1, 7)]
students = [draw.sample(courses, 3) for _ in range(45)]
clashes = [pair for exams in students for pair in combinations(exams, 2)]

result = graphenc.solve("coloring", clashes, time_limit=60)

slots = defaultdict(list)
for course, slot in result.solution.items():
    slots[slot].append(course)
print(f"{result.value} slots, {result.status}")
for slot, exams in sorted(slots.items()):
    print(f"  {slot}: {', '.join(sorted(exams))}")
