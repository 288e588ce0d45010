"""Simulates the GPU's unit of estimates bit for bit, as a worker for Chassis: see docs/workers.md."""

import array
import math
import sys
import time
from collections.abc import Callable, Iterable

LEAST_NORMAL = 2.0**-126
FIXED_ONE = 2.0**22


def flushed(x: float) -> float:
    return math.copysign(0, x) if abs(x) < LEAST_NORMAL else x


def cut(exact: Iterable[float]) -> Iterable[float]:
    """Rounds to binary32, and leaves out the last bit."""
    bits = array.array("I", array.array("f", exact).tobytes())
    return array.array("f", array.array("I", (b & ~1 for b in bits)).tobytes())


def fixed(exact: Iterable[float]) -> Iterable[float]:
    """Rounds to 22 bits after the point, and then to binary32."""
    rounded = (math.copysign(round(y * FIXED_ONE), y) / FIXED_ONE if math.isfinite(y) else y for y in exact)
    return array.array("f", rounded)


def rcp(x: float) -> float:
    return 1 / x if x else math.copysign(math.inf, x)


def rsqrt(x: float) -> float:
    return rcp(math.sqrt(x)) if x >= 0 else math.nan


def exp2(x: float) -> float:
    return math.inf if x > 200 else math.pow(2, x)


def log2(x: float) -> float:
    return math.log2(x) if x > 0 else -math.inf if x == 0 else math.nan


def sin(x: float) -> float:
    return math.sin(x) if math.isfinite(x) else math.nan


def cos(x: float) -> float:
    return math.cos(x) if math.isfinite(x) else math.nan


UNITS: dict[bytes, tuple[Callable[[float], float], Callable[[Iterable[float]], Iterable[float]]]] = {
    b"rcp": (rcp, cut),
    b"rsqrt": (rsqrt, cut),
    b"exp2": (exp2, cut),
    b"log2": (log2, fixed),
    b"sin": (sin, fixed),
    b"cos": (cos, fixed),
}


def main() -> None:
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    links: dict[bytes, bytes] = {}
    answers.write(b"chassis-worker 1\n")
    answers.flush()
    for line in requests:
        verb, number, first, second, *_ = line.split()
        if verb == b"link":
            links[number] = requests.read(int(first))
            requests.read(int(second))  # The operator's code, which is C.
            answers.write(b"ok\n" if links[number] in UNITS else b"error the unit has no such function\n")
        else:
            function, shorten = UNITS[links[number]]
            operands = array.array("d", requests.read(8 * int(first)))
            start = time.perf_counter_ns()
            for _repeat in range(int(second)):
                results = array.array("d", map(flushed, shorten(map(function, map(flushed, operands)))))
            answers.write(b"ok %d\n" % (time.perf_counter_ns() - start))
            answers.write(results.tobytes())
        answers.flush()


main()
