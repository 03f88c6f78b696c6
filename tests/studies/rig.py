"""`cyclo-opt` with scenarios that misbehave, by name. Workers load it too, as their main module.

`raises` raises, `dies` kills its process, and `stalls` waits while the file STALL_GATE exists,
having written its process id to `STALL_GATE.pid`. `spreads` waits until it may use every core.
With RIG_THREAD set, a second thread runs.
"""

import os
import threading
import time
from functools import partial
from pathlib import Path

from cyclo_opt.cli.app import main
from cyclo_opt.cli.start_up import start_no_idle_threads

if __name__ == "__main__":
    start_no_idle_threads()

from cyclo_opt.jit.threads import thread_count
from cyclo_opt.search import optimise
from cyclo_opt.study.jobs import usable_cores


def misbehave(search, scenario, progress):
    if scenario.name == "raises":
        raise ZeroDivisionError("on purpose")
    if scenario.name == "dies":
        os._exit(1)
    if scenario.name == "stalls":
        gate = Path(os.environ["STALL_GATE"])
        gate.with_suffix(".draft").write_text(str(os.getpid()))
        gate.with_suffix(".draft").replace(gate.with_suffix(".pid"))
        while gate.exists():
            time.sleep(0.02)
    while scenario.name == "spreads" and thread_count() < usable_cores():
        progress(0.0)
        time.sleep(0.02)
    return search(scenario, progress)


if "STALL_GATE" in os.environ:  # not when pytest collects this file
    optimise.search = partial(misbehave, optimise.search)

if __name__ == "__main__":
    if os.environ.get("RIG_THREAD"):
        threading.Thread(target=threading.Event().wait, daemon=True).start()
    main()
