"""Simulates a CORDIC unit bit for bit, as a worker for Chassis: see docs/workers.md."""

import array
import math
import sys
import time

STEPS = 16
ONE = 1 << 28
ARCTANGENTS = [round(math.atan(2.0**-i) * ONE) for i in range(STEPS)]
GAIN = round(math.prod(1 / math.sqrt(1 + 4.0**-i) for i in range(STEPS)) * ONE)
OUTPUTS = {b"cos": 0, b"sin": 1}


def rotate(angle: float) -> tuple[float, float]:
    """Returns the unit's two outputs: the cosine and the sine."""
    if not abs(angle) <= 2:
        return math.nan, math.nan
    x, y, z = GAIN, 0, int(angle * ONE)
    for i, arctangent in enumerate(ARCTANGENTS):
        turn = -1 if z < 0 else 1
        x, y, z = x - turn * (y >> i), y + turn * (x >> i), z - turn * arctangent
    return x / ONE, y / ONE


def main() -> None:
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    linked: dict[bytes, int] = {}
    answers.write(b"chassis-worker 1\n")
    answers.flush()
    for line in requests:
        verb, number, first, second, *_ = line.split()
        if verb == b"link":
            link = requests.read(int(first))
            requests.read(int(second))  # The operator's code, which is C.
            if link in OUTPUTS:
                linked[number] = OUTPUTS[link]
            answers.write(b"ok\n" if link in OUTPUTS else b"error the unit has only cos and sin\n")
        else:
            angles = array.array("d", requests.read(8 * int(first)))
            start = time.perf_counter_ns()
            for _repeat in range(int(second)):
                rounded = array.array("f", (rotate(angle)[linked[number]] for angle in angles))
            answers.write(b"ok %d\n" % (time.perf_counter_ns() - start))
            answers.write(array.array("d", rounded).tobytes())
        answers.flush()


main()
