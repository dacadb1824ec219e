from nfb_tui.wording import number, spans


def test_numbers_and_spans_read_plainly():
    values = (0.012345, 9.9996, 12345.6, 3e-9, None)
    assert list(map(number, values)) == ["0.0123", "10.0", "12346", "3.00e-09", "–"]
    assert spans([7, 1, 2, 3]) == "1-3, 7"
