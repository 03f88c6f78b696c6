import json
import os
import re
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from cyclo_opt.cli.app import main
from cyclo_opt.config.requirement import gearbox_of
from tests.checks.drives import drive

pytest_plugins = ["tests.browser"]

ROOT = Path(__file__).parent.parent
STAGES_ONLY = "scenarios.buildable=null"
# A gearbox search with a twentieth of the usual effort
QUICK_SEARCH = "optimiser={population: 40, generations: 25}"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs `cyclo-opt` with these arguments in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as exit_:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        # Which test meets the compiler first is chance.
        return Outcome(exit_.value.code or 0, out, re.sub(r"Compiling( the |: ).*\n", "", err))

    return run


@pytest.fixture
def full_effort():
    """For a test that reads what each demand costs, or compares with another process."""


@pytest.fixture(autouse=True)
def _less_effort(request, monkeypatch):
    """A gearbox search takes long to find what each demand costs, which few tests read."""
    if "full_effort" not in request.fixturenames:
        monkeypatch.setattr("cyclo_opt.search.gearbox.search._EASED_ROUNDS", 1)


@pytest.fixture(scope="session")
def configs():
    return ROOT / "configs"


@pytest.fixture(scope="session")
def motorcycle(configs):
    return configs / "motorcycle.yaml"


@pytest.fixture(scope="session")
def motorcycle_run(motorcycle, tmp_path_factory):
    """The folder of one run of the headline's two stage searches. Read it; do not change it."""
    folder = tmp_path_factory.mktemp("motorcycle")
    with pytest.raises(SystemExit) as exit_:
        main(["run", str(motorcycle), "--out", str(folder), "--no-open", "--set", STAGES_ONLY])
    assert not exit_.value.code
    return folder


# One worker begins by compiling the model of the whole gearbox, while another runs the tests that
# do not need it. The longest files follow, so that the workers end together.
_WITHOUT_GEARBOX = (
    "tests/cycloid", "tests/mechanics", "tests/catalogue", "cyclo_opt/",
    "tests/contacts/test_estimates", "tests/contacts/test_supports", "tests/couplings/test_phys",
    "tests/couplings/test_lit", "tests/couplings/test_scatter", "tests/search/test_fronts",
    "tests/readers/test_numbers", "tests/readers/test_variants", "tests/readers/test_limits",
    "tests/report/test_document", "tests/couplings/test_coupling_page",
)  # fmt: skip
_ORDER = (
    "tests/machine/test_model", *_WITHOUT_GEARBOX, "tests/search/test_gearboxes", "tests/studies",
    "tests/test_guides", "tests/report", "tests/test_one_design", "tests/checks", "tests/sheets",
    "tests/cad", "tests/contacts", "tests/test_docs", "tests/friction", "",
)  # fmt: skip


@pytest.fixture(scope="session")
def _compiled_once(tmp_path_factory):
    """The first worker to come here compiles, and the others wait for it."""
    shared = tmp_path_factory.getbasetemp().parent
    try:
        (shared / "compiling").mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 600
        while not (shared / "compiled").exists() and time.monotonic() < deadline:
            time.sleep(0.2)
        return
    try:
        gearbox_of(*drive("sound"))
    finally:
        (shared / "compiled").touch()


def pytest_configure(config):
    config.option.loadscopereorder = False


def pytest_collection_modifyitems(config, items):
    for item in items if hasattr(config, "workerinput") else ():
        if not item.nodeid.startswith(_WITHOUT_GEARBOX):
            item.fixturenames.insert(0, "_compiled_once")
    items.sort(key=lambda item: [*map(item.nodeid.startswith, _ORDER)].index(True))


def pytest_sessionfinish(session):
    """CI installs every optional part, so a skipped test there is a failure."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CYCLO_OPT_NO_SKIPS") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
