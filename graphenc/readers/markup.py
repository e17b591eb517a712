"""Parsing XML from files that anyone may have written."""

import re
from typing import Any, NoReturn

from graphenc.readers.source import Source

NO_ENTITIES = "XML entity declarations are not accepted"


def parse_xml(source: Source, builder: Any = None) -> Any:
    """The root element, with no namespaces. Entities are refused: they can expand without bound or name other files.

    A `builder` gets the file as a stream, of any size. It refuses an element by raising ValueError.
    """
    from xml.etree.ElementTree import TreeBuilder
    from xml.parsers import expat

    def refuse(*_: Any) -> NoReturn:
        raise ValueError(NO_ENTITIES)

    blocks = source.blocks if builder else iter([source.text().encode()])
    builder = builder or TreeBuilder()
    parser = expat.ParserCreate("utf-8")  # the encoding that the file names is already undone
    parser.StartElementHandler = lambda tag, attributes: builder.start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", next(blocks, b"")))
        for block in blocks:
            parser.Parse(block)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise source.error(f"not valid XML: {expat.ErrorString(error.code)}", error.lineno) from None
    except ValueError as error:
        raise source.error(str(error), parser.CurrentLineNumber) from None
    return builder.close()
