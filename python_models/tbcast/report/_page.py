"""Put the page together."""

import base64
import hashlib
import json
from collections.abc import Iterator
from datetime import datetime
from html import escape
from string import Template
from typing import Any

import altair as alt
import vl_convert

from tbcast.report._blocks import block, pack, read_datasets
from tbcast.report._drawing import CONFIG
from tbcast.report._facts import Facts, read_facts
from tbcast.report._figure import Figure, Section
from tbcast.report._folder import Folder
from tbcast.report._funnels import funnels
from tbcast.report._outline import sections
from tbcast.report._overview import overview
from tbcast.report._rows import Source, asset
from tbcast.report._sections.forecast import opening_figure
from tbcast.report._tables import Table, settings_lines
from tbcast.report._words import label, level
from tbcast.report.findings import sentences


def render(
    source: Source,
    built_at: datetime | None,
    *,
    opens_on_first: bool,
    areas: dict[str, Any] | None,
    folder: Folder,
) -> str:
    settings, methods = source.settings, source.methods
    places = list(read_facts(source))
    worded = places[0].worded
    outline = sections(settings, is_from_claims=places[0].is_from_claims)
    glance = opening_figure(settings)
    groups = [[glance], *(section.figures for section in outline)]
    opening = places[0] if opens_on_first else max(places, key=_size)
    places.sort(key=_listing_order)
    datasets = read_datasets(source)
    packed = [pack(block(facts, methods, groups, datasets)) for facts in places]
    files = folder.take(packed)
    index = {
        "files": files,
        "opening": opening.place["location"],
        "methods": [{"key": method, "name": label(method)} for method in methods],
        "places": [_place(facts) for facts in places],
        "figures": json.loads(worded(json.dumps([_definition(f) for g in groups for f in g]))),
        "config": CONFIG,
    }
    stored = {"index": pack(index)}
    if has_overview := len(places) > 1 or areas is not None:
        stored["overview"] = pack(overview(places, methods) | funnels(places) | {"map": areas})
    if not files:
        stored |= {str(i): text for i, text in enumerate(packed)}
    version = "_".join(alt.SCHEMA_VERSION.split(".")[:2])
    scripts = [
        vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;", version),
        *(worded(asset(f"{name}.js")) for name in ("csv", "overview_charts", "overview", "page")),
    ]
    built = f" Built on {built_at:%Y-%m-%d at %H:%M} UTC." if built_at else ""
    return Template(worded(asset("page.html"))).substitute(
        hashes=" ".join(map(_hash, scripts)) + " 'strict-dynamic'" * bool(files),
        style=asset("page.css") + asset("overview.css"),
        overview=worded(asset("overview.html")) * has_overview,
        overview_link='<a href="#overview">Overview</a>\n' * has_overview,
        place=escape(_name(opening)),
        simulated='<span class="simulated">Simulated data</span>' * settings["is_simulated"],
        links="".join(f'<a href="#{s.key}">{s.short_title}</a>\n' for s in outline),
        findings="".join(f"<li>{escape(text)}</li>" for text in sentences(opening, methods[0])),
        level=level(settings),
        glance=worded(_figure(glance)),
        # White space between two half-width figures would push the second onto its own line.
        sections=worded("".join(line for section in outline for line in _section(section))),
        settings="".join(
            f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>\n"
            for name, value in settings_lines(settings)
        ),
        colophon=escape(f"Made with tbcast {settings['version']}.{built}"),
        blocks="\n".join(_stored(name, text) for name, text in stored.items()),
        scripts="\n".join(f"<script>{script}</script>" for script in scripts),
    )


def _name(facts: Facts) -> str:
    return facts.place["location_name"]


def _size(facts: Facts) -> tuple[float, bool, str]:
    """Rank by cases, so that the report opens on the whole and not on one of its parts."""
    seen = facts.last("observed")
    return seen["cases"] if seen else -1, facts.place["is_group"], facts.place["location"]


def _listing_order(facts: Facts) -> tuple[bool, str, str]:
    return not facts.place["is_group"], _name(facts).casefold(), facts.place["location"]


def _place(facts: Facts) -> dict[str, Any]:
    return {
        "key": facts.place["location"],
        "name": _name(facts),
        "isGroup": facts.place["is_group"],
        "years": [facts.place["first_year"], facts.place["last_year"]],
    }


def _definition(figure: Figure) -> dict[str, Any]:
    common = {"key": figure.key, "needs": figure.needs and figure.needs.text}
    if isinstance(figure.body, Table):
        return common | {"headings": figure.body.headings}
    query = figure.query or figure.key
    return common | {"query": query, "compares": figure.compares, "spec": figure.body.to_dict()}


def _section(section: Section) -> Iterator[str]:
    yield f'<section id="{section.key}"><h2>{escape(section.title)}</h2>'
    if any(figure.compares for figure in section.figures):
        yield '<label class="compare">In the figures by location, compare with '
        yield '<select id="compare"></select></label>'
    yield from map(_figure, section.figures)
    yield "</section>\n"


def _figure(figure: Figure) -> str:
    kind = "table" if isinstance(figure.body, Table) else "half" if figure.is_half else "full"
    return (
        f'<figure id="figure-{figure.key}" class="{kind}"><figcaption>'
        f"<h3>{escape(figure.title)}</h3><p>{escape(figure.caption)}</p></figcaption>"
        '<div class="body"></div><div class="notes"></div></figure>'
    )


def _stored(name: str, text: str) -> str:
    return f'<script type="application/octet-stream" id="block-{name}">{text}</script>'


def _hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
