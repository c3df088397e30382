"""Prints the peak resident memory, in bytes, of each command in the JSON list on standard input.

Linux starts a child's count at the size of its parent, so this small process does the starting, and no figure is
below its own size.
"""

import json
import os
import sys


def peak(command: list[str]) -> int:
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    _, _, usage = os.wait4(os.posix_spawn(command[0], command, os.environ, file_actions=quiet), 0)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    json.dump([peak(command) for command in json.load(sys.stdin)], sys.stdout)
