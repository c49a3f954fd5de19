"""The manual as data: its pages, their blocks of code, tables and links."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("xtask/**/README.md"))]

_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page: Path) -> list[tuple[str, str]]:
    """The language and the text of each block of code."""
    return _BLOCK.findall(page.read_text())


def _prose(page: Path) -> str:
    return _BLOCK.sub("", page.read_text())


def table(page: Path, heading: str) -> list[list[str]]:
    """The cells of the table under a heading, with its head as the first row."""
    section = _prose(page).split(f"# {heading}\n")[1].split("\n#")[0]
    head, _rule, *rows = (line for line in section.splitlines() if line.startswith("|"))
    return [[cell.strip() for cell in row.strip("|").split("|")] for row in (head, *rows)]


def links(page: Path) -> list[tuple[Path, str]]:
    """The file and the anchor of each link within the project."""
    targets = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", _prose(page))
    return [(page.parent / file if file else page, anchor) for file, anchor in targets]


def anchors(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", _prose(page), re.MULTILINE)
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
