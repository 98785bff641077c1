"""Make words.txt.gz and words-copyright.txt from Debian's `wamerican-huge`, which must be installed."""

import gzip
import re
import shutil
from pathlib import Path


def main() -> None:
    here = Path(__file__).parent
    lines = Path("/usr/share/dict/american-english-huge").read_text(encoding="utf-8").splitlines()
    words = sorted({line for line in lines if re.fullmatch("[a-z]+", line)})
    (here / "words.txt.gz").write_bytes(gzip.compress("\n".join([*words, ""]).encode(), mtime=0))
    shutil.copyfile("/usr/share/doc/wamerican-huge/copyright", here / "words-copyright.txt")
    print(f"{len(words):,} words")


if __name__ == "__main__":
    main()
