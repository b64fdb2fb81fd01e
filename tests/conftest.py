import logging
import signal

import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """No test touches the user's saved work."""
    monkeypatch.setenv("MEDWASTE_HOME", str(tmp_path_factory.mktemp("home")))


class Errors(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self.messages = []

    def emit(self, record):
        self.messages.append(record.getMessage())


ERRORS = Errors()
logging.getLogger("medwaste.solving").addHandler(ERRORS)


@pytest.fixture(autouse=True)
def rejected_plans():
    """No solve of any test may yield a plan that the search holds feasible and the evaluator rejects."""
    yield ERRORS.messages
    messages, ERRORS.messages = ERRORS.messages, []
    assert messages == []


def pytest_configure():
    """A shell starts a background job with Ctrl-C ignored, and the tests of Ctrl-C would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _refuse_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _refuse_skip((yield), collector.config)


def _refuse_skip(report, config):
    if report.skipped and config.getoption("--no-skips") and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"{report.longrepr[2]}, which --no-skips forbids"
    return report
