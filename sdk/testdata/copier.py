"""A worker whose operators copy their argument, or misbehave as their links say."""

import sys

requests, answers = sys.stdin.buffer, sys.stdout.buffer
links: dict[bytes, bytes] = {}
answers.write(b"chassis-worker 1\n")
answers.flush()
for line in requests:
    verb, number, first, second, *formats = line.split()
    if verb == b"link":
        links[number] = requests.read(int(first))
        requests.read(int(second))
        special = {b"newer": b"unsupported", b"formats": b"error " + b" ".join(formats)}
        answers.write(special.get(links[number], b"ok") + b"\n")
    else:
        column = requests.read(8 * int(first))
        if links[number] == b"crash":
            sys.exit("out of cheese")
        special = {b"refuse": b"error not today\n", b"babble": b"hello\n"}
        answers.write(special.get(links[number], b"ok %d\n" % (1000 * int(second)) + column))
    answers.flush()
