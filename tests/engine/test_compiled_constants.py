from gridward.engine.compiled import inner_kernel


def test_constants_do_not_compile_a_kernel_again():
    @inner_kernel
    def doubled(number):
        return 2 * number

    @inner_kernel
    def caller(number):
        return doubled(0) + doubled(1) + doubled(number=2) + doubled(number)

    caller.compile("(int64,)")

    assert len(doubled.signatures) == 1
