"""Random score sections, which keep clear of faults and of RNAMotif's known bugs."""


def score_section(rng, case):
    return _Program(rng, case).section()


class _Program:
    """The variables i and j are whole numbers, x is a real and s a string."""

    def __init__(self, rng, case):
        self.rng, self.elements, self.helices = rng, case.elements, case.helices

    def section(self):
        rng = self.rng
        score = rng.choice(
            ["i", "x", "s", self.real(2), self.integer(2), "sprintf('%5.2f %3d %s', x, i, s)"]
        )
        rules = [f"{self.test(1) * (rng.random() < 0.4)} {{ {self.statement(2)} }}" for _ in "abc"]
        ending = f"{{ SCORE = {score}; }}"
        last = ""
        if rng.random() < 0.2:
            ending += "\n{ if (held && POS % 3 == 0) RELEASE kept; held = 1; HOLD kept; }"
            last = "END { if (held) RELEASE kept; }"
        begin = "BEGIN { i = 1; j = 0; x = 0.5; s = 'a'; held = 0; }"
        return "\n".join(["score", begin, *rules, ending, last, ""])

    def pick(self, depth, leaves, branches):
        return self.rng.choice(leaves + branches * 2 * (depth > 0))()

    def statement(self, depth):
        rng, deeper = self.rng, depth - 1
        return self.pick(
            depth,
            [
                lambda: f"i {rng.choice(['=', '+=', '-='])} {self.integer(2)};",
                lambda: f"x {rng.choice(['=', '+=', '-='])} {self.real(2)};",
                lambda: f"i = {self.real(1)};",
                lambda: f"s = {self.string(1)};",
                lambda: rng.choice(["i++;", "i--;", "i %= 7;", "x /= 2;", "x *= 0.5;"]),
                lambda: f"if ({self.test(1)}) {rng.choice(['REJECT', 'REJECT', 'i++'])};",
            ],
            [
                lambda: (
                    f"if ({self.test(2)}) {{ {self.statement(deeper)} }} "
                    f"else {self.statement(deeper)}"
                ),
                lambda: f"{{ {self.statement(deeper)} {self.statement(deeper)} }}",
                lambda: (
                    f"for (j = 1; j <= 3; j++) {{ if ({self.test(0)}) break; {self.statement(0)} }}"
                ),
                lambda: f"{{ j = 0; while (j < length({self.letters()})) {{ j++; x += j; }} }}",
            ],
        )

    def reference(self, element, rest=""):
        key = self.rng.choice([self.elements.index(element) + 1, f"'{element.tag}'"])
        return f"{element.kind}[{key}{rest}]"

    def position(self, element):
        at = self.rng.randint(1, element.least)
        return self.rng.choice([at, "$", f"$-{at - 1}"])

    def filled(self):
        return self.rng.choice([it for it in self.elements if it.least])

    def letters(self):
        element = self.filled()
        at = self.position(element)
        return self.reference(element, self.rng.choice(["", f",{at}", f",{at},2"]))

    def letter(self):
        element = self.filled()
        return self.reference(element, f",{self.position(element)},1")

    def string(self, depth):
        return self.pick(
            depth,
            [self.letters, self.letter, lambda: "NAME", lambda: "'gc'"],
            [
                lambda: f"{self.string(0)} + {self.string(0)}",
                lambda: f"substr({self.letters()} + 'xy', 2, 2)",
                lambda: f"sprintf('%d:%s', {self.integer(0)}, {self.letters()})",
            ],
        )

    def integer(self, depth):
        rng, deeper = self.rng, depth - 1
        single = [it for it in self.elements if it.kind == "ss" and it.seq]
        strands = [strand for helix in self.helices for strand in helix.strands]
        leaves = [
            lambda: rng.choice(["1", "3", "10", "POS", "LEN", "COMP", "SLEN", "NSE", "(i % 100)"]),
            lambda: f"length({self.letters()})",
            lambda: f"loc({self.reference(self.filled())})",
        ]
        leaves += [lambda: f"mismatches({self.reference(rng.choice(single))})"] * bool(single)
        leaves += [lambda: f"mispairs({self.reference(rng.choice(strands))})"] * bool(strands)
        duplex = [strand for strand in strands if strand.kind[0] == "h"]
        leaves += [lambda: self.paired(rng.choice(duplex))] * bool(duplex)
        return self.pick(
            depth,
            leaves,
            [
                lambda: f"({self.integer(deeper)} {rng.choice('+-*')} {self.integer(deeper)})",
                lambda: f"({self.integer(deeper)} {rng.choice('/%')} {rng.randint(2, 5)})",
                lambda: f"({self.integer(deeper)} {rng.choice('+-*')} 1.6)",
                lambda: f"(-{self.integer(deeper)})",
            ],
        )

    def paired(self, strand):
        return f"paired({self.reference(strand, f',{self.position(strand)},1')})"

    def real(self, depth):
        rng, deeper = self.rng, depth - 1
        first, last = sorted((self.filled(), self.filled()), key=self.elements.index)
        return self.pick(
            depth,
            [
                lambda: rng.choice(["0.25", "1.5", "2.0", "1e1"]),
            ]
            + [lambda: f"bits({self.reference(first)}, {self.reference(last)})"]
            * (first is not last),
            [
                lambda: f"({self.real(deeper)} {rng.choice('+-*')} {self.real(deeper)})",
                lambda: f"({self.real(deeper)} {rng.choice('+-*')} {self.integer(deeper)})",
                lambda: f"({self.real(deeper)} / {rng.randint(2, 7)})",
            ],
        )

    def test(self, depth):
        rng, deeper = self.rng, depth - 1
        sign = rng.choice(["<", "<=", "==", "!=", ">", ">="])
        pattern = rng.choice(['"^g"', '"y$"', '"rr"', '"a.*c"', '"^[cg]*$"'])
        return self.pick(
            depth,
            [
                lambda: f"{self.integer(1)} {sign} {self.integer(0)}",
                lambda: f"{self.real(1)} {sign} {self.integer(0)}",
                lambda: f"{self.letters()} {sign} {self.letters()}",
                lambda: f"{self.letters()} {rng.choice(['=~', '!~'])} {pattern}",
                lambda: f'{self.letter()}:{self.letter()} in {{"a:u", "g:c", "c:c", "g:a"}}',
            ],
            [
                lambda: f"({self.test(deeper)}) {rng.choice(['&&', '||'])} ({self.test(deeper)})",
                lambda: f"!({self.test(deeper)})",
            ],
        )
