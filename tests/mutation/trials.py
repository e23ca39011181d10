"""Tries each mutant in a forked process, against the tests that reach its line. No file is changed.

mutmut's own runner passes over properties and constants, where many rules live, and collects the tests again
for each mutant.
"""

import gc
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace
from importlib.machinery import SourceFileLoader
from itertools import accumulate
from pathlib import Path
from types import CodeType, FunctionType

import coverage
import pytest
from _pytest.runner import runtestprotocol

SURVIVED, UNREACHED, ENDLESS, AT_IMPORT = "survived", "unreached", "(never ended)", "(failed at import)"
FEW = 2


class Trials:
    """A pytest plugin. `judge` is given it once every test has passed on the true code."""

    def __init__(self, paths, judge, timeout, may_import):
        self.paths, self.judge, self.timeout, self.may_import = paths, judge, timeout, may_import
        self.seconds, self.kills = {}, defaultdict(Counter)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        self.arguments = list(session.config.invocation_params.args)
        self.items = {item.nodeid: item for item in session.items}
        tracer = coverage.Coverage(data_file=None, include=self.paths, config_file=False)
        tracer.start()
        for name, item in self.items.items():
            tracer.switch_context(name)
            _forget_cached()
            began = time.process_time()
            if not _passes(item):
                pytest.exit(f"{name} fails with no mutant.", 1)
            self.seconds[name] = time.process_time() - began
        tracer.stop()
        self.reach = {
            path: tracer.get_data().contexts_by_lineno(str(Path(path).resolve())) for path in self.paths
        }
        gc.unfreeze()  # or the functions that were imported would not be listed
        self.functions = [found for found in gc.get_objects() if type(found) is FunctionType]
        gc.freeze()
        self.judge(self)
        return True

    def outcome(self, mutant):
        """The test that kills the mutant, or why none did."""
        # A line that hardly any test reaches may run only at import, or fill a cache.
        if self.may_import and len(self._tests_for(mutant)) <= FEW:
            mutant = replace(mutant, at_import=True)
        tests = self._tests_for(mutant)
        if not tests:
            return UNREACHED
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            try:
                signal.setitimer(signal.ITIMER_PROF, 10 + 3 * sum(self.seconds[test] for test in tests))
                attempt = self._import_afresh if mutant.at_import else self._swap_code
                os.write(writing, attempt(mutant, tests).encode())
            finally:
                os._exit(0)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            found = pipe.read()
        if os.waitpid(child, 0)[1] == signal.SIGPROF:
            return ENDLESS
        if not found:
            raise RuntimeError(f"Could not try {mutant.name}")
        self.kills[mutant.path][found] += 1
        return found

    def _tests_for(self, mutant):
        """Those that have killed in this file first, then the quickest."""
        reach = self.reach[mutant.path]
        if mutant.at_import:
            tests = self.items
        else:
            tests = reach.get(mutant.line) or {test for n in mutant.statement for test in reach.get(n, ())}
        kills = self.kills[mutant.path]
        ordered = sorted(self.items.keys() & set(tests), key=lambda test: (-kills[test], self.seconds[test]))
        spent = accumulate(map(self.seconds.get, ordered), initial=0)
        return [test for test, before in zip(ordered, spent, strict=False) if before < self.timeout]

    def _swap_code(self, mutant, tests):
        file = str(Path(mutant.path).resolve())
        true, wrong = (compile(text, file, "exec") for text in (Path(file).read_text(), mutant.source))
        swaps = dict(_pairs(true, wrong))
        own = [function for function in self.functions if function.__code__.co_filename == file]
        assert own, f"No function of {file} was found, so the mutant would pass untried."
        for function in own:
            function.__code__ = swaps.get(function.__code__, function.__code__)
        _forget_cached()
        return next((test for test in tests if not _passes(self.items[test])), SURVIVED)

    def _import_afresh(self, mutant, tests):
        file, package = str(Path(mutant.path).resolve()), mutant.path.split("/")[0]
        for name in [name for name in sys.modules if name.split(".")[0] in (package, "tests")]:
            del sys.modules[name]
        get_code = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            compile(mutant.source, file, "exec") if loader.path == file else get_code(loader, name)
        )
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        pytest.main(self.arguments, [rerun := _Rerun(tests)])
        return rerun.found


class _Rerun:
    def __init__(self, tests):
        self.tests, self.found = tests, AT_IMPORT

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if not session.testsfailed:
            items = {item.nodeid: item for item in session.items}
            self.found = next((test for test in self.tests if not _passes(items[test])), SURVIVED)
        return True


def _passes(item):
    # A module's fixtures stay up until another module's test, and so serve the forked processes.
    item.session._setupstate.teardown_exact(item.parent)
    return not any(report.failed for report in runtestprotocol(item, log=False, nextitem=item.parent))


def _pairs(true, wrong):
    """Each function's code, with the mutant's."""
    yield true, wrong
    inner = [[const for const in code.co_consts if isinstance(const, CodeType)] for code in (true, wrong)]
    if len(inner[0]) == len(inner[1]):
        for pair in zip(*inner, strict=True):
            yield from _pairs(*pair)


def _forget_cached():
    if replay := sys.modules.get("tests.replay"):
        replay.forget()
    for name, module in list(sys.modules.items()):
        if name.startswith("calc."):
            for member in vars(module).values():
                if hasattr(member, "cache_info"):
                    member.cache_clear()
