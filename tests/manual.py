"""The code in the README and the docs."""

import re

from dbt_runs import ROOT


def pages(root=ROOT):
    return [root / "README.md", *sorted(root.glob("docs/*.md"))]


def blocks(language, root=ROOT):
    pattern = re.compile(f"^```{language}\n(.*?)^```", re.S | re.M)
    return [block for page in pages(root) for block in pattern.findall(page.read_text())]
