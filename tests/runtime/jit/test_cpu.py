import pytest

from rnamotif.runtime.jit import cpu
from rnamotif.runtime.jit.cpu import feature_flags

SHUFFLES = ["ssse3", "avx2", "avx512bw"]
X86 = dict.fromkeys([*SHUFFLES, "sse2", "sse3", "sse4.1", "sse4.2", "avx", "fma", "avx512f"], True)


@pytest.mark.parametrize(
    ("disabled", "left"),
    [("", 3), ("AVX512", 2), ("avx512f", 2), ("fma", 2), ("sse4", 1), ("sse3,x", 0), ("sse", 0)],
)
def test_a_feature_goes_with_those_that_build_on_it(disabled, left):
    flags = feature_flags("x86_64-unknown-linux-gnu", X86, disabled).split(",")
    assert [name for name in SHUFFLES if f"+{name}" in flags] == SHUFFLES[:left]
    assert "+sse2" in flags


def test_apple_silicon_has_neon_though_it_lists_nothing():
    assert feature_flags("arm64-apple-darwin24.1.0", {}, "") == "+neon"
    assert feature_flags("arm64-apple-darwin24.1.0", {}, "neon") == "-neon"
    assert feature_flags("x86_64-apple-darwin24.1.0", {}, "") == ""


def test_the_fingerprint_follows_the_features_and_not_the_clock(monkeypatch, tmp_path):
    def fingerprint(flags, clock=2000, disabled=""):
        file = tmp_path / f"{flags}-{clock}"
        file.write_text(
            f"processor\t: 0\nvendor_id\t: X\ncpu family\t: 6\nmodel\t\t: 85\n"
            f"cpu MHz\t\t: {clock}\nflags\t\t: {flags}\n\nprocessor\t: 1\nflags\t\t: {clock}\n"
        )
        monkeypatch.setattr(cpu, "CPUINFO", file)
        monkeypatch.setenv(cpu.DISABLED, disabled)
        return cpu.fingerprint()

    assert fingerprint("sse avx2") == fingerprint("sse avx2", clock=3000)
    assert fingerprint("sse avx2") != fingerprint("sse")
    assert fingerprint("sse avx2") != fingerprint("sse avx2", disabled="avx")
