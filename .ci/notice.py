"""Prints the notices of the crates that are compiled into the Python package and the C library."""

import json
import subprocess
from pathlib import Path

PREAMBLE = """\
rootcage is under the MIT licence or the Apache License 2.0, at your choice. Its compiled libraries
also hold code of the Rust standard library, which has the same licences, and of the crates below.

malachite, copyright Mikhail Hogrefe, is under the GNU Lesser General Public License, version 3,
whose terms are in the files LGPL-3 and GPL-3. Its source is at https://github.com/mhogrefe/malachite.
It is linked statically. To use a changed malachite, take the source of rootcage, point a [patch]
section of its top Cargo.toml at your copy, and build it again.

A crate that offers the Apache License 2.0 is used under it; its terms are in LICENSE-APACHE. The
terms of the others follow the list.
"""


def cargo(command: str) -> str:
    return subprocess.check_output(["cargo", *command.split(), "--locked"], text=True)


def main() -> None:
    shells = "--package rootcage-python --package rootcage-c --features extension"
    tree = cargo(f"tree {shells} --edges normal,no-proc-macro --prefix none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    host = cargo("--version --verbose").split("host: ")[1].split()[0]
    metadata = cargo(f"metadata --format-version 1 --all-features --filter-platform {host}")
    crates = {
        crate["name"]: crate
        for crate in json.loads(metadata)["packages"]
        if crate["source"] and (crate["name"], "v" + crate["version"]) in linked
    }
    print(PREAMBLE)
    for name, crate in sorted(crates.items()):
        print(f"{name}: {crate['license']}")
    for name, crate in sorted(crates.items()):
        if "Apache-2.0" not in crate["license"] and "LGPL" not in crate["license"]:
            files = sorted(Path(crate["manifest_path"]).parent.glob("LICENSE*"))
            terms = files[0].read_text() if files else f"{crate['license']}, by {crate['authors']}"
            print(f"\n---- {name} ----\n\n{terms.strip()}")


if __name__ == "__main__":
    main()
