"""The shell of every page: one HTML file that holds its own styles, scripts and data."""

import json
import re
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from cyclo_opt.version import __version__

_ASSETS = Path(__file__).with_name("assets")
# plotly.js ends by setting up each of its forty kinds of chart, which takes a second.
_EVERY_KIND = re.compile(r"\.register\((\[(?:[\w$]+\(\),){20,}[\w$]+\(\)\])\)")
_ENDING = 100_000  # characters


@cache
def _templates() -> Environment:
    return Environment(
        loader=FileSystemLoader(_ASSETS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


@cache
def _plotly_script() -> Markup:
    """Found without importing plotly, whose Python half is slow to load and not needed.

    Its kinds of chart wait for `needChartKinds` in base.js. A build that ends otherwise is left
    as it is, and only opens more slowly.
    """
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'plotly'", name="plotly")
    script = Path(package.origin).with_name("package_data") / "plotly.min.js"
    text = script.read_bytes().decode()
    if call := _EVERY_KIND.search(text, len(text) - _ENDING):
        waiting = ".waitingKinds=" + call[1].replace("()", "")
        text = "".join([text[: call.start()], waiting, text[call.end() :]])
    return Markup(text)


def load_shell(template: str) -> None:
    """Do now what `render_page` would do first."""
    _templates().get_template(template)
    _plotly_script()


def _joined(names: Sequence[str]) -> Markup:
    return Markup("\n".join((_ASSETS / name).read_text("utf-8") for name in names))


def render_page(
    template: str,
    *,
    styles: Sequence[str],
    scripts: Sequence[str],
    data: Any,
    plots: bool = True,
    **context: Any,
) -> str:
    """Fill a template of `assets/`. The scripts share one scope and find `data` as DATA."""
    # With no "<" left, nothing in users' text can end the script element that holds it.
    text = json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
    page = _templates().get_template(template)
    return page.render(
        styles=_joined(["base.css", *styles]),
        scripts=_joined(["base.js", *scripts]),
        plotly=_plotly_script() if plots else "",
        data=Markup(text),
        version=__version__,
        **context,
    )
