"""Evaluates the operators of the target python, numpy or scipy. docs/workers.md gives the protocol."""

import array
import importlib
import os
import select
import struct
import sys
import time
from typing import Any, Callable

# An older Python can read this file, but not evaluate its types.
if sys.hexversion < 0x0309_0000:
    print("missing Python 3.9 or later is needed, and this is", sys.version.split()[0])
    sys.exit()

# Takes the bytes of each column, and gives those of the results.
Columnwise = Callable[[list[bytes]], bytes]

# For each target, what it needs, and the module that each prefix of a link stands for.
LIBRARIES = {
    "python": ("Python", {"math": "math"}),
    "numpy": ("NumPy", {"np": "numpy"}),
    "scipy": ("SciPy", {"np": "numpy", "special": "scipy.special"}),
}

BUFFER = 1 << 16
RAISED: float = struct.unpack("<d", struct.pack("<Q", 0x7FF8_0BAD_0000_0000))[0]


def by_point(function: Callable[..., float]) -> Columnwise:
    def run(columns: list[bytes]) -> bytes:
        results = map(function, *(memoryview(column).cast("d") for column in columns))
        out = array.array("d")
        while True:
            try:
                out.extend(results)  # After an exception, this goes on at the next point.
                return out.tobytes()
            except (ArithmeticError, ValueError):
                out.append(RAISED)

    return run


def by_array(function: Callable[..., Any], np: Any) -> Columnwise:
    return lambda columns: bytes(function(*map(np.frombuffer, columns)).astype(np.float64).data)


def define(code: str) -> Any:
    scope: dict[str, Any] = {}
    exec(code, scope)
    return scope["chassis_operator"]


def serve(modules: dict[str, Any]) -> None:
    requests, answers = open(0, "rb", BUFFER), open(1, "wb", BUFFER)
    read, write = requests.read, answers.write
    sources: dict[int, tuple[str, int]] = {}  # The code and the arity.
    operators: dict[int, Columnwise] = {}
    write(b"chassis-worker 1\n")
    while True:
        if not select.select([requests], [], [], 0)[0]:  # While requests keep coming, answers can wait.
            answers.flush()
        words = requests.readline().split()
        if not words:
            return
        key = int(words[1])
        if words[0] == b"link":
            link, code = read(int(words[2])).decode(), read(int(words[3])).decode()
            sources[key] = code, len(words) - 5
            prefix, dot, name = link.partition(".")  # Such as math.cbrt, which only later versions have.
            write(b"unsupported\n" if dot and not hasattr(modules.get(prefix), name) else b"ok\n")
            continue
        code, arity = sources[key]
        columns = [read(8 * int(words[2])) for _ in range(arity)]
        if key not in operators:
            function = define(code)
            operators[key] = by_array(function, modules["np"]) if "np" in modules else by_point(function)
        start = time.perf_counter_ns()
        for _ in range(int(words[3])):
            out = operators[key](columns)
        write(b"ok %d\n" % (time.perf_counter_ns() - start) + out)


def main() -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Its idle threads would spin on other cores.
    library, names = LIBRARIES.get(sys.argv[1], LIBRARIES["python"])
    try:
        modules = {prefix: importlib.import_module(name) for prefix, name in names.items()}
    except ImportError:
        print("missing", library, "is not installed")
    else:
        serve(modules)


main()
