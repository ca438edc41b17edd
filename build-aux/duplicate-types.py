"""Prints the places of each type name that the given C files define more than once."""
import collections
import re
import sys

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.S)
ATTRIBUTE = re.compile(r"__attribute__\s*\(\([^;{]*\)\)")
TAG = r"\b(?:struct|union|enum)\s+(\w+)"
Definition = collections.namedtuple("Definition", "name offset is_tag of_own_tag")


def blank(pattern, text):
    """Keeps the offsets and the line breaks."""
    return pattern.sub(lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def declarators(text, start):
    """The (offset, text) of each part of a declaration, without the bodies in braces."""
    braces, parentheses, part = 0, 0, ""
    for offset in range(start, len(text)):
        letter = text[offset]
        braces += (letter == "{") - (letter == "}")
        parentheses += (letter == "(") - (letter == ")")
        if braces or parentheses or letter not in ",;":
            part += " " if braces else letter
            continue
        yield offset - len(part), part
        if letter == ";":
            return
        part = ""


def definitions(text):
    for match in re.finditer(TAG + r"\s*\{", text):
        yield Definition(match[1], match.start(1), True, False)
    for match in re.finditer(r"\bG_DECLARE_(?:\w+_TYPE|INTERFACE)\s*\(\s*(\w+)", text):
        yield Definition(match[1], match.start(1), False, False)
    for match in re.finditer(r"\btypedef\b", text):
        tag = re.compile(r"\s*" + TAG).match(text, match.end())
        for offset, part in declarators(text, match.end()):
            name = re.search(r"\(\s*\*+\s*(\w+)", part) or re.search(r"(\w+)\s*(?:[(\[]|$)", part)
            yield Definition(name[1], offset + name.start(1), False, tag and tag[1] == name[1])


def is_one_type(same_name):
    """A single definition, or `typedef struct X X;` with its `struct X {`."""
    return len(same_name) == 1 or (len(same_name) == 2 and any(d.is_tag for d in same_name)
                                   and any(d.of_own_tag for d in same_name))


def main(paths):
    by_name = collections.defaultdict(list)
    for path in paths:
        with open(path, encoding="utf-8") as file:
            text = blank(ATTRIBUTE, blank(COMMENT_OR_LITERAL, file.read()))
        for definition in definitions(text):
            line = text.count("\n", 0, definition.offset) + 1
            by_name[definition.name].append((f"{path}:{line}", definition))
    status = 0
    for name, entries in sorted(by_name.items()):
        places, same_name = zip(*entries)
        if not is_one_type(same_name):
            print(f"{name} is defined more than once: {', '.join(places)}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
