import pytest

from rnamotif.jit.cpu import feature_flags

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
