"""Limits, threads, signals, progress, forks and panics."""

import io
import multiprocessing
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from tqdm import tqdm

import rootcage
from rootcage import _native

# Each of these would run for minutes at the least.
ENDLESS = {
    "large": 'rootcage.roots("x^3000 - 3x^7 - x - 1", digits=60_000)',
    "small at first sight": (
        'rootcage.real_roots("x^63 - 2(2^2000 x - 1)^2", algorithm="eval", newton=False)'
    ),
    "batch": 'rootcage.batch_roots(numpy.ones((2000, 1)) * numpy.arange(1, 5000), "desc")',
}


def test_an_incomplete_answer_is_raised_unless_it_is_asked_for():
    question = {"p": "x^300 - 3x^7 - x - 1", "digits": 100_000}
    with pytest.raises(rootcage.IncompleteError, match="time limit") as stop:
        rootcage.roots(**question, timeout=0.05)
    assert stop.value.partial.stopped == "timeout" and "INCOMPLETE" in str(stop.value.partial)
    found = rootcage.roots(**question, max_precision=300, partial=True)
    assert found.stopped == "precision-limit" and not found.complete
    assert found.unresolved or sum(found.multiplicities) == 300


def test_a_small_question_that_takes_long_still_ends():
    hard = "x^60 - 2(2^40 x - 1)^2"
    assert len(rootcage.real_roots(hard, algorithm="descartes", newton=False)) == 4


@pytest.mark.parametrize("call", ENDLESS.values(), ids=ENDLESS)
def test_ctrl_c_interrupts_and_leaves_the_interpreter_usable(call):
    # The timer's thread can only send the signal if the solver has released the GIL.
    program = f"""
import numpy, os, rootcage, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, (os.getpid(), {int(signal.SIGINT)})).start()
try:
    {call}
except KeyboardInterrupt:
    print(len(rootcage.roots("x^100 - 2")))
"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"100\n"


def test_progress_comes_on_the_calling_thread_and_reaches_the_end():
    calls = []
    rootcage.roots("x^200 - x - 1", progress=lambda *a: calls.append((*a, threading.get_ident())))
    assert calls == sorted(calls) and calls[-1] == (200, 200, threading.get_ident())


@pytest.mark.parametrize("listener", [lambda bar: bar, lambda bar: bar.update])
def test_progress_moves_a_tqdm_bar(listener):
    with tqdm(file=io.StringIO()) as bar:
        rootcage.batch_roots(np.ones((5000, 3)), "asc", progress=listener(bar))
        assert bar.n == bar.total == 5000


def test_an_exception_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        rootcage.roots("x^3000 - 3x^7 - x - 1", digits=60_000, progress=lambda *_: 1 / 0)


def threaded_work(threads):
    text = " + ".join(f"{3**k}x^{k}" for k in range(600)) + " + (x + 3)^500"
    found = rootcage.roots("x^500 - x - 1", threads=threads)
    many = rootcage.batch_roots(np.arange(1.0, 9001).reshape(-1, 3), "asc", threads=threads)
    return rootcage.Polynomial(text).degree, str(found), many.centers.tobytes()


@pytest.mark.parametrize("threads", [None, 2])
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_gets_the_same_answers(threads):
    expected = threaded_work(threads)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded_work, [threads]).get(60) == expected


@pytest.mark.skipif(not hasattr(_native, "panic"), reason="only a debug build can be made to panic")
@pytest.mark.parametrize("on_this_thread", [True, False])
def test_a_panic_is_an_ordinary_exception(on_this_thread):
    with pytest.raises(RuntimeError, match="a bug in rootcage: on purpose"):
        _native.panic(on_this_thread)
    assert len(rootcage.roots("x^2 - 2")) == 2


def test_numpy_is_the_only_import():
    program = """
import rootcage, sys
str(rootcage.roots([1, 0, -2], "desc")[0].re), rootcage.compat.roots([1, 2])
print(*{"sympy", "mpmath", "flint", "typing_extensions"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
