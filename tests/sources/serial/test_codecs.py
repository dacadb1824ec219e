from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sources.emulators import make_firmware
from sources.serial.chords import chords_format
from sources.serial.cyton import CYTON, DAISY
from sources.serial.devices import find_device
from sources.serial.lines import Lines, LinesCodec
from sources.serial.openeeg import P2, P3, openeeg_format
from sources.serial.thinkgear import ThinkGearCodec
from tests.sources.hardware import brain_waves

MODELS = [
    ("cyton", {}),
    ("cyton", {"model": "daisy"}),
    ("openeeg", {}),
    ("openeeg", {"model": "p3", "channel_count": 2}),
    ("openeeg", {"model": "p3", "channel_count": 4}),
    ("openeeg", {"model": "p3", "channel_count": 6}),
    ("thinkgear", {}),
    ("chords", {"model": "NPG-LITE"}),
    ("chords", {"model": "UNO-R3"}),
    ("chords", {"channel_count": 16}),
    ("five-channel", {}),
    ("lines", {"channel_count": 3}),
]
every_model = pytest.mark.parametrize(("device", "model"), MODELS)
NAN = float("nan")
SIX = [512, 0, 1023, 1, 700, 300]


def sent_by(device, model, seconds=3):
    firmware = make_firmware(device, **model)
    waves = brain_waves(firmware, seconds)
    packets = [firmware.encode(row[None]) for row in waves]
    return find_device(device).recognise(b"".join(packets)), packets, waves


def in_pieces(codec, data, cuts):
    edges = [0, *sorted(cuts), len(data)]
    return np.concatenate([*(codec.feed(data[a:b]) for a, b in pairwise(edges)), codec.finish()])


def cyton_packet(counter, value, footer=0xC0):
    return bytes([0xA0, counter]) + value.to_bytes(3) * 8 + bytes(6) + bytes([footer])


def cyton_values(*packets, layout=CYTON, channel=0):
    return layout.codec().decode_all(b"".join(packets))[:, channel]


@pytest.mark.parametrize(
    ("layout", "packet"),
    [
        (openeeg_format(P2), "A5 5A 02 05 02 00 00 00 03 FF 00 01 02 BC 01 2C 0F"),
        (openeeg_format(P3(6)), "0A 00 00 00 40 7F 01 70 3C 2C D2"),
        (chords_format(6), "C7 7C 05 02 00 00 00 03 FF 00 01 02 BC 01 2C 01"),
    ],
)
def test_packets_worked_out_from_the_firmware_decode(layout, packet):
    assert layout.codec().decode_all(bytes.fromhex(packet)).tolist() == [SIX]


def test_cyton_scale_is_openbcis():
    words = [0x000001, 0xFFFFFF, 0x00117A, 0xFFEE86, 0x7FFFFF, 0x800000]
    counts = cyton_values(*(cyton_packet(n, word) for n, word in enumerate(words)))
    expected_uv = [0.02235, -0.02235, 100.0017, -100.0017, 187_500.0, -187_500.022]
    np.testing.assert_allclose(counts * CYTON.uv_per_count, expected_uv, atol=5e-4)


def test_cyton_takes_every_footer_and_counts_across_the_wrap():
    packets = [cyton_packet((250 + n) % 256, n, 0xC0 + n) for n in range(16) if n not in (5, 6)]
    expected = [NAN if n in (5, 6) else n for n in range(16)]
    np.testing.assert_array_equal(cyton_values(*packets), expected)


@pytest.mark.parametrize("wrong", [200, 2, 1, 5])
def test_one_damaged_counter_costs_one_sample(wrong):
    packets = [cyton_packet(wrong if n == 3 else n, n) for n in range(8)]
    np.testing.assert_array_equal(cyton_values(*packets), [0, 1, 2, NAN, 4, 5, 6, 7])


def test_a_repeated_packet_is_not_a_gap():
    packets = [cyton_packet(n, n) for n in (0, 1, 2, 2, 3, 4)]
    assert cyton_values(*packets).tolist() == [0, 1, 2, 3, 4]


def test_packets_between_losses_are_kept():
    packets = [cyton_packet(n, n) for n in (0, 1, 3, 5, 6, 8)]
    np.testing.assert_array_equal(cyton_values(*packets), [0, 1, NAN, 3, NAN, 5, 6, NAN, 8])


def test_sync_bytes_inside_the_data_do_not_mislead():
    data = b"".join(cyton_packet(n, 0xC0A000 + 7 * n) for n in range(20))[3:]
    assert len(cyton_values(data)) == 19


def test_daisy_drops_the_first_packet_and_joins_only_neighbours():
    packets = [cyton_packet(n, n) for n in range(10) if n != 4]
    np.testing.assert_array_equal(cyton_values(*packets, layout=DAISY), [1, NAN, 5, 7])
    np.testing.assert_array_equal(cyton_values(*packets, layout=DAISY, channel=8), [2, NAN, 6, 8])


def test_thinkgear_passes_over_neuroskys_example_summaries_and_marks_damage():
    data = bytes.fromhex(
        "AA AA 04 80 02 00 64 19"
        "AA AA 20 02 00 83 18 00 00 94 00 00 42 00 00 0B 00 00 64 00 00 4D 00 00 3D 00 00 07"
        "00 00 05 04 0D 05 3D 34"
        "AA AA AA 04 80 02 FF 9C E2"
        "AA AA 08 02 20 01 7E 04 12 05 60 E3"
        "AA AA 04 80 02 00 65 19"
        "AA AA 04 80 02 FF AA D4"
    )
    np.testing.assert_array_equal(ThinkGearCodec().decode_all(data)[:, 0], [100, -100, NAN, -86])


def thinkgear_packet(text):
    payload = bytes.fromhex(text)
    return b"\xaa\xaa" + bytes([len(payload), *payload, 255 - sum(payload) % 256])


def test_thinkgear_skips_unknown_and_extended_rows():
    packet = thinkgear_packet("55 80 02 11 11  97 03 80 02 22  33 80  80 02 00 07")
    assert ThinkGearCodec().decode_all(packet).tolist() == [[7]]


def test_thinkgear_tells_once_of_lost_contact_and_of_its_return():
    codec = ThinkGearCodec()
    for quality in ("00", "c8", "c8", "1a"):
        codec.feed(thinkgear_packet(f"02 {quality}"))
    assert ["no skin contact" in notice for notice in codec.notices] == [True, False]


@pytest.mark.parametrize(
    "line",
    [
        "{},{}\r\n",
        "{} {}\n",
        "{}\t{}\r",
        "{}; {};\n",
        " {}, {},\n",
        "Fz:{},Cz:{}\n",
        "Fz={} Cz={}\n",
    ],
)
def test_lines_in_any_style(line):
    data = ("Starting up, please wait\n" + line.format(-1.5, "2e3") * 5).encode()
    layout = Lines().recognise(data)
    assert layout.codec().decode_all(data).tolist() == [[-1.5, 2000]] * 5
    assert layout.labels == (("Fz", "Cz") if "Fz" in line else ("Ch1", "Ch2"))


def test_lines_take_a_header_and_decimal_commas():
    data = b"Fz;EOG\n1,5;2,5\n3,5;4\n"
    layout = Lines().recognise(data)
    assert layout.labels == ("Fz", "EOG")
    assert layout.codec().decode_all(data).tolist() == [[1.5, 2.5], [3.5, 4]]


def test_lines_tell_messages_from_damage():
    data = b"1\nbattery: 97\n2\n3\xff\n4,5\novf\n1e999\n" + b"9" * 9000 + b"\n6\n"
    expected = [1, 2, NAN, NAN, NAN, NAN, NAN, 6]
    np.testing.assert_array_equal(LinesCodec(1).decode_all(data)[:, 0], expected)


def test_a_column_of_milliseconds_is_no_electrode():
    data = "".join(f"{4 * n},{500 + n * 37 % 23}\n" for n in range(80)).encode()
    assert Lines().recognise(data).clock_columns == {0}


@every_model
def test_each_layout_is_recognised_and_gives_back_the_signal(device, model):
    layout, packets, waves = sent_by(device, model)
    counts = layout.codec().decode_all(b"".join(packets))
    assert counts.shape == waves.shape
    if layout.uv_per_count:
        received_uv = (counts - layout.zero_count) * layout.uv_per_count
        np.testing.assert_allclose(received_uv, waves, atol=layout.uv_per_count * 0.501)
    assert np.corrcoef(counts[:, -1], waves[:, -1])[0, 1] > 0.999


@pytest.mark.parametrize(
    ("device", "model"), [it for it in MODELS if it[0] not in ("thinkgear", "lines")]
)
def test_lost_packets_leave_a_gap_of_their_length(device, model):
    layout, packets, _ = sent_by(device, model)
    expected = layout.codec().decode_all(b"".join(packets))
    expected[40:57] = NAN
    received = layout.codec().decode_all(b"".join(packets[:40] + packets[57:]))
    np.testing.assert_array_equal(received, expected)


@every_model
def test_decoding_resumes_after_random_bytes(device, model):
    layout, packets, _ = sent_by(device, model)
    noise = np.random.default_rng(3).bytes(50_000) + b"\n"
    expected = layout.codec().decode_all(b"".join(packets))
    received = layout.codec().decode_all(noise + b"".join(packets))
    np.testing.assert_array_equal(received[2 - len(expected) :], expected[2:])


@pytest.mark.parametrize("device", sorted({device for device, _ in MODELS}))
def test_random_bytes_are_no_device(device):
    assert find_device(device).recognise(np.random.default_rng(4).bytes(60_000)) is None


@every_model
def test_chunking_never_changes_the_result_even_with_damage(device, model):
    layout, packets, _ = sent_by(device, model)
    whole = b"".join(packets[:60])
    places = st.integers(0, len(whole))

    @given(
        st.lists(st.tuples(places, st.integers(0, 40), st.binary(max_size=40))), st.lists(places)
    )
    def check(damage, cuts):
        data = bytearray(whole)
        for place, removed, inserted in damage:
            data[place : place + removed] = inserted
        expected = layout.codec().decode_all(bytes(data))
        np.testing.assert_array_equal(in_pieces(layout.codec(), bytes(data), cuts), expected)

    check()


@pytest.mark.parametrize(
    ("name", "device", "count"),
    [
        ("brainbay/forehead.arc", "openeeg", 28_621),
        ("thinkgear/thinkgear_test.bin", "thinkgear", 32_721),
        ("cyton/stream_16samples.raw", "cyton", 16),
        ("cyton/stream_with_bad_end.raw", "cyton", 73),
    ],
)
def test_real_captures_decode_in_full_in_any_chunking(data, name, device, count):
    content = (data / "serial" / name).read_bytes()
    layout = find_device(device).recognise(content[:20_000])
    whole = layout.codec().decode_all(content)
    assert whole.shape == (count, {"openeeg": 6, "thinkgear": 1, "cyton": 8}[device])
    assert np.isfinite(whole).all()
    scattered = np.random.default_rng(5).integers(0, len(content), 3000).tolist()
    for cuts in (range(3000), scattered):
        np.testing.assert_array_equal(in_pieces(layout.codec(), content, cuts), whole)
