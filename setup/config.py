"""Edits oledd.conf line by line, so that all else in it stays. Only oledd judges the values."""

import dataclasses
import re
from typing import Mapping, Optional

Changes = Mapping[str, Optional[str]]  # None removes the key

HEADING = re.compile(r"\s*\[\s*(\w+)\s*(.*?)\s*\]")
KEY = re.compile(r"(\s*)([\w-]+)\s*=(.*)")
COMMENT = re.compile(r"""(?:"[^"]*"|'[^']*'|.)*?((?:^|\s+)[#;].*)?$""")


def decode(content: bytes) -> str:
    """Without a byte-order mark, the zeros in the first character tell the encoding."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = content[:len(" ".encode(encoding))].decode(encoding, "replace")
        if first == "\ufeff" or (first and first.isascii()):
            return content.decode(encoding, "replace").lstrip("\ufeff")
    return content.decode("utf-8-sig", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def split_comment(text: str) -> tuple[str, str]:
    match = COMMENT.match(text)
    comment = (match[1] if match else None) or ""
    return text[:len(text) - len(comment)].strip(), comment


def unquote(text: str) -> str:
    match = re.fullmatch(r""""([^"]*)"|'([^']*)'""", text)
    return text[1:-1] if match else text


@dataclasses.dataclass
class Entry:
    """A key with the lines that continue it; or, without a key, a heading, comment or blank."""

    lines: list[str]
    key: str = ""
    value: str = ""
    indent: str = ""
    comment: str = ""


@dataclasses.dataclass
class Section:
    kind: str
    name: str
    entries: list[Entry]

    def get_settings(self) -> dict[str, str]:
        return {entry.key: unquote(entry.value) for entry in self.entries if entry.key}

    def add_line(self, line: str) -> None:
        last = next((entry for entry in reversed(self.entries) if entry.key), None)
        text = split_comment(line)[0]
        key = KEY.match(line)
        if last and text and (last.value.endswith("\\") or not key):
            while self.entries[-1] is not last:
                last.lines += self.entries.pop(self.entries.index(last) + 1).lines
            last.lines.append(line)
            last.value = last.value.rstrip("\\ ") + " " + text
        elif key:
            value, comment = split_comment(key[3])
            name = key[2].lower().replace("_", "-")
            self.entries.append(Entry([line], name, value, key[1], comment))
        else:
            self.entries.append(Entry([line]))

    def change(self, key: str, value: Optional[str]) -> None:
        keys = [entry.key for entry in self.entries]
        if self.get_settings().get(key) == value:
            return
        if key in keys:
            place = keys.index(key)
            old = self.entries.pop(place)
            indent, comment = old.indent, old.comment
        else:
            place = max((index for index, other in enumerate(keys) if other), default=0) + 1
            indent, comment = self.entries[place - 1].indent, ""
        if value is not None:
            line = f"{indent}{key} = {value}{comment}"
            self.entries.insert(place, Entry([line], key, value, indent, comment))


def parse(text: str) -> list[Section]:
    """The first section is what stands before any heading."""
    sections = [Section("", "", [])]
    for line in re.split(r"\r\n|\r|\n", text.rstrip("\r\n")) if text else []:
        heading = HEADING.match(line)
        if heading:
            name = unquote(heading[2]) or "main"
            sections.append(Section(heading[1].lower(), name, [Entry([line])]))
        else:
            sections[-1].add_line(line)
    return sections


def read_sections(text: str, kind: str) -> dict[str, dict[str, str]]:
    return {section.name: section.get_settings() for section in parse(text) if section.kind == kind}


def edit(text: str, panel: str, changes: Changes) -> str:
    """Adds the panel's section if there is none."""
    if panel not in read_sections(text, "panel"):
        text = f"{text.rstrip()}\n\n[panel {panel}]\n".lstrip("\n")
    sections = parse(text)
    target = next(each for each in sections if (each.kind, each.name) == ("panel", panel))
    for key, value in changes.items():
        target.change(key, value)
    return "".join(f"{line}\n" for section in sections for entry in section.entries
                   for line in entry.lines)
