"""Times real lattices and complex and p-adic relations beside PARI, in CPU seconds on one thread.

It needs cypari2, which also makes the inputs. Reducta is timed as a whole process, and PARI on its call alone.
Every answer of Reducta is checked, and those of PARI are compared with it.
"""

import argparse
import importlib
import json
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

from timing import build_reducta, checked, print_header, print_row, run_once

# The power basis of a field under the Minkowski embedding, with the vectors as rows.
MINKOWSKI = """place(z, j) = if(imag(z), sqrt(2) * [real(z^j), imag(z^j)], [real(z^j)]);
embed(r, j) = concat([place(z, j) | z <- r]);
minkowski(f) = my(r = select(z -> imag(z) >= 0, polroots(f)~)); matconcat(vector(poldegree(f), j, embed(r, j - 1))~);
"""
# The same for x^n - 1000003 as expressions, up to the factor sqrt(2).
RADICAL = "1000003^({j}/{n})*{f}(2*pi*{turn}/{n})"


PARI = importlib.import_module("cypari2").Pari(size=1 << 30)


def gp(digits: int, script: str) -> Any:
    PARI.default("realprecision", digits)
    PARI.set_real_precision(digits)
    return PARI(f"setrand(1); {script}")


class Benchmark:
    def __init__(self, reducta: Path, folder: Path) -> None:
        self.reducta, self.input, self.output = str(reducta), folder / "input", folder / "output"

    def ours(self, *arguments: str) -> tuple[float, Any]:
        command = [self.reducta, *arguments, str(self.input), "-j", "1", "--json"]
        runs = [checked(run_once(command, self.output, 300), command) for _ in range(5)]
        return statistics.median(run.cpu_seconds for run in runs), json.loads(self.output.read_text())

    def peer(self, digits: int, call: str) -> tuple[float, str]:
        """The input is `x`, and the call is repeated for a second."""
        gp(digits, f'x0 = read("{self.input}"); 0')
        count, start = 0, time.process_time()
        while (seconds := time.process_time() - start) < 1:
            answer, count = PARI(f"my(x = x0); {call}"), count + 1
        return seconds / count, str(answer)

    def row(self, name: str, ours: float, function: str, peer: float) -> None:
        print_row(name, f"{ours:.3g}", f"`{function}`", f"{peer:.3g}", f"{peer / ours:.1f}")

    def lattices(self) -> None:
        fields = [
            ("x^n - x - 1", "x^{n} - x - 1"),
            ("10-bit coefficients", "x^{n} + Pol(vector({n}, i, random(2048) - 1024))"),
            ("x^n - 1000003", "x^{n} - 1000003"),
        ]
        for n in (50, 100):
            for name, f in fields:
                digits = 6 * n
                self.input.write_text(str(gp(digits, f"minkowski({f.format(n=n)})")))
                ours, answer = self.ours("lll", "--inexact")
                assert answer["certified"] and answer["rank"] == n
                peer = self.peer(digits, "qflll(x~)")[0]
                self.row(f"degree {n}, {name}, `--inexact`", ours, "qflll", peer)
                if f == fields[1][1]:
                    self.row(
                        f"degree {n}, {name}, exact, `--digits 20`",
                        self.ours("lll", "--digits", "20")[0],
                        "qflll",
                        peer,
                    )
            columns = [("cos", 0), ("cos", n // 2), *((f, k) for k in range(1, n // 2) for f in ("cos", "sin"))]
            rows = [[RADICAL.format(j=j, n=n, f=f, turn=j * k % n) for f, k in columns] for j in range(n)]
            # A multiple of the last row hides the short vectors.
            rows = [[f"{a} + 1000*{b}" for a, b in zip(row, rows[-1], strict=True)] for row in rows[:-1]] + rows[-1:]
            self.input.write_text("[" + ";".join(",".join(row) for row in rows).replace("pi", "Pi") + "]")
            ours, answer = self.ours("lll")
            assert answer["certified"] and answer["rank"] == n
            call = f'qflll(read("{self.input}")~)'
            self.row(f"degree {n}, x^n - 1000003, as expressions", ours, "read, qflll", self.peer(77, call)[0])

    def relations(self) -> None:
        f = "f = x^30 + Pol(vector(30, i, random(10^30)));"
        padic = "r = []; until(#r, f++; r = polrootspadic(f, 101, 600)); r[1]"
        planted = "c = vector(29, i, random(10^20)); concat(v, v * c~)"
        for name, job, script, call in [
            ("complex, 2^(1/5) + 3^(1/3)*I", "minpoly", "2^(1/5) + 3^(1/3)*I", "algdep(x, 30)"),
            ("complex, 30-digit coefficients", "minpoly", f"{f} polroots(f)[15]", "algdep(x, 30, 995)"),
            ("101-adic, 30-digit coefficients", "minpoly", f"{f} {padic}", "algdep(x, 30)"),
            ("30 complex numbers", "relation", f"v = vector(29, i, random(1.) + random(1.)*I); {planted}", "lindep(x)"),
            (
                "30 101-adic numbers",
                "relation",
                f"v = vector(29, i, random(101^600) + O(101^600)); {planted}",
                "lindep(x)",
            ),
        ]:
            self.input.write_text(str(gp(1000, script)))
            ours, answer = self.ours(job, *(["--degree", "30"] if job == "minpoly" else []), "--file")
            peer, expected = self.peer(1000, call)
            found = answer["polynomial"] if job == "minpoly" else f"[{', '.join(answer['relation'])}]~"
            assert PARI(f"{found} == {expected} || {found} == -({expected})"), name
            self.row(f"`{job}`, {name}", ours, call.partition("(")[0], peer)


def main() -> None:
    PARI.default("nbthreads", 1)
    for definition in MINKOWSKI.splitlines():
        PARI(definition)
    parts = ["lattices", "relations"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--reducta", type=Path, help="the binary to time (default: build it)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.reducta or build_reducta(), Path(scratch))
        for part in arguments.parts:
            print_header("job", "Reducta", "PARI", "its time", "ratio")
            getattr(benchmark, part)()
            print()


if __name__ == "__main__":
    main()
