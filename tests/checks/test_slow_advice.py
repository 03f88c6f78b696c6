"""A slow check gets few trials, so none may go to a change that its quick twin already fails."""

from cyclo_opt.analysis.advice import Adviser, _Trial
from cyclo_opt.analysis.changes import Change
from cyclo_opt.machine.verdict import Check


def test_the_one_change_that_mends_is_found_among_many_that_do_not():
    name, adviser = "fatigue_damage", object.__new__(Adviser)

    def failures(settings, slow):
        return set() if settings["Rp"] == 30 else {name}

    changes = [Change({"Rp": size}, size) for size in range(60)]
    adviser._trials = [_Trial(each, frozenset(failures(each.settings, False))) for each in changes]
    adviser._slow, adviser._failing, adviser._failures = {name}, {name}, failures
    check = Check.at_most(name, 2.0, 1.0, "", "It tires.")
    assert adviser._advice(check) == "It tires. Try --set Rp=30"
