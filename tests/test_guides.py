"""The commands of the README, the tutorial and the guides run, and end as the pages say."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml

from tests.conftest import QUICK_SEARCH, ROOT

PAGES = [ROOT / "README.md", ROOT / "docs" / "tutorial.md", *sorted(ROOT.glob("docs/guides/*.md"))]
# Added to a command, so that it takes a moment
QUICKLY = {
    "run": ["--set", QUICK_SEARCH, "--jobs", "1"],
    "tolerance": ["--samples", "20"],
}
# A quick search needs the polish to find these, and for a printed drive more room too.
SEARCHES = {"knee.yaml": [], "printed.yaml": ["limits=null"]}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Shared by the pages, so that a search which two of them make is run once."""
    return tmp_path_factory.mktemp("results")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_reader_can_follow(page, cli, results, monkeypatch, tmp_path):
    """A YAML block that begins with a file's name is saved. `# fails` marks an exit status of 1."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    shutil.copytree(results, tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    commands = 0
    for block in re.findall(r"```(?:sh|yaml)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        if named := re.match(r"# (\S+\.yaml)\n", block):
            Path(named[1]).write_text(block, encoding="utf-8")
        for line in re.findall(r"^cyclo-opt (.*)", block, re.MULTILINE):
            # The sheets are slow to draw, so only the tutorial draws them. Solids need an extra.
            quick = line if page.stem == "tutorial" else re.sub("(pdf|stl|3mf),", "", line)
            words = shlex.split(quick, comments=True)
            if words[0] == "run":
                words += [
                    f"--set={each}" for each in SEARCHES.get(words[1], ["optimiser.polish=false"])
                ]
            outcome = cli(*words, *QUICKLY.get(words[0], []))
            assert outcome.status == int("# fails" in line), f"{line}\n{outcome.out}{outcome.err}"
            commands += 1
    assert commands
    shutil.copytree(tmp_path / "results", results, dirs_exist_ok=True)


@pytest.mark.parametrize("page", PAGES[:2], ids=lambda page: page.stem)
def test_the_requirement_that_is_shown_is_the_examples(page):
    shown = yaml.safe_load(re.search(r"```yaml\n(.*?)```", page.read_text("utf-8"), re.DOTALL)[1])
    example = yaml.safe_load((ROOT / "cyclo_opt/config/examples/knee.yaml").read_text("utf-8"))
    assert shown["load"] == example["load"]
    assert all(shown[section].items() <= example[section].items() for section in shown)
