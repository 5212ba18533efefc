"""Bad problems, bad callbacks and Ctrl-C."""

import decimal
import math
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

from rnamotif.errors import RnamotifError
from rnamotif.wcsp import Ordering, Problem, ProblemError, run
from tests.wcsp.cases import LEVELS, listed

FOREIGN = Problem(1).variable(0, 1, "stranger")

MISTAKES = [
    (lambda p, x, y: Problem(0), "k must be from 1 to"),
    (lambda p, x, y: Problem(2**63), "k must be from 1 to"),
    (lambda p, x, y: Problem(math.inf), "k must be an integer, not inf"),
    (lambda p, x, y: p.variable(3, 2, "z"), "z has the empty domain 3 to 2"),
    (lambda p, x, y: p.variable(0, 2**64), "highest value of x2 must be from"),
    (lambda p, x, y: p.variable(0.5, 2), "lowest value of x2 must be an integer"),
    (lambda p, x, y: p.unary(x, [0, -1]), r"table\(x=2\) is -1, but a cost is"),
    (lambda p, x, y: p.unary(x, [0, 1.5]), r"table\(x=2\) is 1.5"),
    (lambda p, x, y: p.unary(x, [math.nan, 0]), r"table\(x=1\) is nan"),
    (lambda p, x, y: p.unary(x, [-math.inf, 0]), r"table\(x=1\) is -inf"),
    (lambda p, x, y: p.unary(x, [[0], [1]]), r"table\(x=1\) is \[0\]"),
    (lambda p, x, y: p.unary(x, [0, 1, 2]), "sequence of 2 costs, one for each value, not 3"),
    (lambda p, x, y: p.unary(x, {1: 5, 2: 6}), "must be a sequence of 2 costs"),
    (lambda p, x, y: p.unary(x, 4), "must be a sequence of 2 costs"),
    (lambda p, x, y: p.binary(x, y, [[0, 0]] * 3), "2 rows, one for each value of x, not 3"),
    (lambda p, x, y: p.binary(x, y, [[0, 0, 0], [0, 0]]), "row x=2 of the table on x and y"),
    (lambda p, x, y: p.binary(x, y, [0, 0]), "row x=1 of the table on x and y"),
    (lambda p, x, y: p.binary(y, x, [[0, 0], [0, 0], [-4, 0]]), r"table\(y=7, x=1\) is -4"),
    (lambda p, x, y: p.binary(x, x, [[0, 0]] * 2), "x is given twice"),
    (lambda p, x, y: p.unary(FOREIGN, [0, 0]), "stranger is not one of this problem's"),
    (lambda p, x, y: p.precedence(x, FOREIGN, 0), "stranger is not one of this problem's"),
    (lambda p, x, y: p.function(abs, FOREIGN), "stranger is not one of this problem's"),
    (lambda p, x, y: p.unary("x", [0, 0]), "expected a variable"),
    (lambda p, x, y: p.precedence(x, y, 0, weight=-1), "weight must be from 0"),
    (lambda p, x, y: p.precedence(x, y, 2**60), "d must be from"),
    (lambda p, x, y: p.precedence(x, y, 0, weight=2**62), "overflows 64 bits"),
    (lambda p, x, y: p.precedence(x, y, 10**14, weight=10**6), "overflows 64 bits"),
    (lambda p, x, y: p.distance(x, y, ideal=0, short=2**62), "overflows 64 bits"),
    (lambda p, x, y: p.distance(x, y, 5, 4), "from x to y has the empty range 5 to 4"),
    (lambda p, x, y: p.distance(x, y, ideal=(5, 4)), "empty ideal range 5 to 4"),
    (lambda p, x, y: p.distance(x, y, ideal=(1, 2, 3)), "sequence of 2 integers"),
    (lambda p, x, y: p.distance(x, y, ideal=1, cap=-1), "cap is -1"),
    (lambda p, x, y: p.distance(x, y, ideal=1, long=-1), "long must be from 0"),
    (lambda p, x, y: p.distance(x, y, 0, 9, long=3), "need an ideal distance"),
    (lambda p, x, y: p.function(x, y), "cannot be called"),
    (lambda p, x, y: p.function(abs), "one or two variables, not 0"),
    (lambda p, x, y: p.function(abs, x, semi_convex=y), "semi-convex in y"),
    (lambda p, x, y: p.function(abs, x, semi_convex=True), "expected a variable"),
    (lambda p, x, y: p.cost([1]), "sequence of 2 values, not 1"),
    (lambda p, x, y: p.cost([1, 8]), "value of y must be from 5 to 7, not 8"),
    (lambda p, x, y: p.enforce("edac"), "unknown consistency 'edac'; choose from nc, ac"),
    (lambda p, x, y: p.optimum("ac", Ordering("random")), "unknown variable order"),
    (lambda p, x, y: p.optimum("ac", Ordering("listed", "random")), "unknown value order"),
    (lambda p, x, y: p.optimum("ac", "listed"), "must be an Ordering"),
    (lambda p, x, y: p.solutions(limit=0), "limit must be from 1"),
]


def small():
    problem = Problem(10)
    return problem, problem.variable(1, 2, "x"), problem.variable(5, 7, "y")


@pytest.mark.parametrize(("mistake", "message"), MISTAKES, ids=[text for _, text in MISTAKES])
def test_a_mistake_is_named_before_any_kernel_and_changes_nothing(mistake, message, monkeypatch):
    problem, x, y = small()
    with monkeypatch.context() as patch:
        patch.delattr(run, "entry_point")
        with pytest.raises(ProblemError, match=message) as caught:
            mistake(problem, x, y)
    assert isinstance(caught.value, RnamotifError) and isinstance(caught.value, ValueError)
    assert listed(problem.solutions()) == [(0, (v, w)) for v in x.values for w in y.values]


def test_questions_about_what_is_not_there():
    problem, x, y = small()
    problem.unary(y, [0, 10, 0])
    state, best = problem.enforce("ac"), problem.optimum().best
    later = problem.variable(0, 1, "later")
    for question, message in [
        (lambda: state.unary_cost(y, 6), "6 is not in the domain that is left of y"),
        (lambda: state.binary_cost(x, 1, y, 99), "99 is not in the domain"),
        (lambda: state.unary_cost(x, 2**64 + 1), "a value of x must be from"),
        (lambda: state.intervals(later), "later is not one of"),
        (lambda: best[FOREIGN], "stranger is not one of"),
    ]:
        with pytest.raises(ProblemError, match=message):
            question()


def test_numpy_tables_and_integers_are_taken():
    problem, x, y = small()
    problem.binary(x, y, np.array([[3, 2, 9], [4, 200, 1]], dtype=np.uint8))
    problem.function(lambda w: np.int32(w - 5), y)
    best = problem.optimum().best
    assert (best.cost, best[x], best[y]) == (3, 1, 5)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("failure", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_in_a_callback_reaches_the_caller(level, failure, capfd):
    problem, calls = Problem(50), []
    x, y = problem.variable(0, 40), problem.variable(0, 40)

    def cost(v, w):
        calls.append((v, w))
        if len(calls) == fatal_call:
            raise failure("from the callback")
        return 1 + (v * w) % 7

    problem.function(cost, x, y)
    for fatal_call in (1, 30, 1500):
        calls.clear()
        with pytest.raises(failure, match="from the callback"):
            problem.solutions(level)
        assert len(calls) == fatal_call
    assert "Exception ignored" not in capfd.readouterr().err
    assert "rnamotif-wcsp" not in [thread.name for thread in threading.enumerate()]


def test_a_callback_sees_the_context_of_its_caller():
    problem = Problem(1000)
    problem.function(lambda _: decimal.getcontext().prec, problem.variable(0, 0))
    with decimal.localcontext(prec=123):
        assert problem.enforce().c0 == 123


@pytest.mark.parametrize("value", [-1, 0.5, None, "3", math.nan])
def test_a_bad_value_from_a_callback_is_named_even_on_a_huge_domain(value):
    problem = Problem(10)
    x, y = problem.variable(2, 10**12, "x"), problem.variable(3, 10**12, "y")

    def price(v, w):
        return value

    problem.function(price, x, y)
    with pytest.raises(ProblemError, match=rf"price\(x=2, y=3\) is {value!r}, but a cost"):
        problem.optimum()


ENDLESS = {
    "search": """
p = Problem(1)
pigeons = [p.variable(1, 19) for _ in range(20)]
for x, y in itertools.combinations(pigeons, 2):
    p.binary(x, y, [[int(v == w) for v in x.values] for w in y.values])
question = p.optimum
""",
    "links": """
p = Problem(1)
x, y = p.variable(0, 10**14), p.variable(0, 10**14)
p.distance(x, y, 1), p.distance(y, x, 1)
question = p.enforce
""",
    "leaps": """
p = Problem(10**14 - 10)
x, first, last = p.variable(0, 10**14), p.variable(0, 0), p.variable(10**14, 10**14)
p.precedence(first, x, 0), p.precedence(x, last, 0)
question = p.enforce
""",
    "values": """
p = Problem(10**9)
x, y = p.variable(0, 10**6), p.variable(0, 10**6)
p.distance(x, y, ideal=0, short=0, long=0, cap=1)
p.distance(x, y, ideal=10**7, cap=1)
question = lambda: p.optimum("nc", Ordering("listed", "split"))
""",
    "callback": """
p = Problem(5)
p.function(lambda v, w: 1, p.variable(0, 10**9), p.variable(0, 10**9))
question = p.enforce
""",
}

SCRIPT = """
import itertools, os, signal, threading
from rnamotif.wcsp import Ordering
from rnamotif.wcsp import Problem
signal.signal(signal.SIGINT, signal.default_int_handler)
Problem(1).optimum()
{}
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
question()
"""


@pytest.mark.parametrize("loop", ENDLESS)
def test_ctrl_c_ends_a_run_that_would_take_hours(loop):
    Problem(1).optimum()  # compiles the kernels, if need be
    command = [sys.executable, "-c", SCRIPT.format(ENDLESS[loop])]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == -signal.SIGINT
    assert done.stderr.endswith("KeyboardInterrupt\n")
    assert done.stderr.count("Traceback") == 1


def test_the_package_imports_nothing_until_a_name_is_used():
    script = """
import sys, rnamotif.wcsp
assert not [name for name in sys.modules if name.startswith("rnamotif.wcsp.")]
from rnamotif.wcsp import *
Problem(1).optimum()
assert "numba" not in sys.modules and "numpy" not in sys.modules
assert not hasattr(rnamotif.wcsp, "Solver")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
