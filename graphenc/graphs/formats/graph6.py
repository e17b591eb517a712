"""nauty's graph6 and sparse6, through NetworkX: a graph on each line, with vertices numbered from 0."""

import re

from graphenc.graphs.building import check_size
from graphenc.graphs.graph import Graph
from graphenc.graphs.objects import from_networkx
from graphenc.graphs.source import Source
from graphenc.graphs.tokens import tokenize

_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def matches(line: str) -> bool:
    code = _CODE.fullmatch(line.strip())
    if not code or line.startswith((">>", ":", "~")):
        return bool(code)
    order = _order(code[2])
    return len(code[3]) == (order * (order - 1) // 2 + 5) // 6


def read(source: Source) -> Graph:
    import networkx

    wanted = int(str(source.pick)) - 1 if re.fullmatch("[0-9]{1,18}", str(source.pick)) else 0
    count, text, line = 0, "", 0
    for lines in tokenize(source):
        if 0 <= wanted - count < len(lines):
            text, line = " ".join(lines.row(wanted - count)), lines.numbers[wanted - count]
        count += len(lines)
    source.picked(count)
    if not (code := _CODE.fullmatch(text)):
        raise source.error("not valid graph6: it has only the characters from ? to ~", line)
    check_size(source, _order(code[2]), line=line)
    with source.parsing("graph6", line):
        decode = networkx.from_sparse6_bytes if code[1] else networkx.from_graph6_bytes
        network = decode("".join(code.groups()).encode())
    return from_networkx(source, network, range(len(network)))


def _order(code: str) -> int:
    digits = code[{1: 0, 4: 1, 8: 2}[len(code)] :]
    return sum(ord(digit) - 63 << 6 * place for place, digit in enumerate(reversed(digits)))
