import struct
import sys
import time
from pathlib import Path

import av
import numpy as np
import pygame
import pytest

from games import GameError, GameSetup
from games.catalogue import check_setup
from games.film.player import Player
from games.film.video import Audio, Video
from games.system import start_sound
from tests.games.playing import Sitting

SIZE = (256, 144)
pytestmark = pytest.mark.usefixtures("sdl")


def write_film(path, codec="mpeg4", sound="aac", size=(64, 48), title="Film"):
    """Four seconds. Frame n has the grey 50 + 2n, and second s the tone 400 + 200s Hz."""
    with av.open(str(path), "w") as file:
        file.metadata["title"] = title
        pictures = file.add_stream(codec, rate=25) if codec else None
        tones = file.add_stream(sound, rate=48000) if sound else None
        if pictures:
            pictures.codec_context.width, pictures.codec_context.height = size
            for n in range(100):
                grey = np.full((size[1], size[0], 3), 50 + 2 * n, dtype=np.uint8)
                file.mux(pictures.encode(av.VideoFrame.from_ndarray(grey, "rgb24")))
            file.mux(pictures.encode(None))
        if tones:
            t = np.arange(4 * 48000) / 48000
            wave = np.sin(2 * np.pi * (400 + 200 * (t // 1)) * t).astype(np.float32) / 2
            block = av.AudioFrame.from_ndarray(wave[None], "fltp", "mono")
            block.sample_rate, block.pts = 48000, 0
            file.mux([*tones.encode(block), *tones.encode(None)])
    return str(path)


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return write_film(tmp_path_factory.mktemp("films") / "Trainee A’s film.mp4")


def pitch_hz(samples):
    return np.abs(np.fft.rfft(samples[:, 0], 44100)).argmax()


@pytest.mark.parametrize(
    ("name", "codec", "sound"),
    [("a.mp4", "libx264", "aac"), ("a.mkv", "mpeg4", "libopus"), ("a.avi", "mpeg4", "mp2")],
)
def test_picture_and_sound_are_those_of_the_time_asked_for(tmp_path, name, codec, sound):
    path = write_film(tmp_path / name, codec, sound)
    player, audio = Player(path), Audio(path, 44100)
    for time_s in (0.1, 0.5, 2.5, 3.06, 1.3):
        grey = player.picture(time_s, (30, 22)).get_at((15, 11)).g
        assert grey == pytest.approx(50 + 2 * int(25 * time_s), abs=5)
        heard = audio.read(round(time_s * 44100), 4410)
        assert pitch_hz(heard) == pytest.approx(400 + 200 * int(time_s), abs=5)
    player.close()
    audio.close()


def test_sound_read_in_chunks_has_no_seams(film):
    whole, parts = Audio(film, 44100), Audio(film, 44100)
    chunks = [parts.read(start, 1000) for start in range(0, 50000, 1000)]
    assert np.array_equal(np.concatenate(chunks), whole.read(0, 50000))
    whole.close()
    parts.close()


def test_the_sound_follows_a_jump_in_the_picture_and_stops_with_it(film):
    assert start_sound()
    player, channel = Player(film), pygame.Channel(0)
    player.sound(0.1, 1.0)
    assert pitch_hz(pygame.sndarray.array(channel.get_queue())) == 400
    deadline = time.monotonic() + 20
    while channel.get_queue() and time.monotonic() < deadline:
        time.sleep(0.01)
    player.sound(2.1, 1.0)
    assert pitch_hz(pygame.sndarray.array(channel.get_queue())) == 800
    player.sound(2.1, 0.0)
    assert not channel.get_busy()
    player.close()


def test_the_film_grows_with_success_and_shrinks_dims_and_waits_without(film):
    sitting = Sitting("film", SIZE, 10, video=film)

    def lit_width():
        return (sitting.pixels[:, SIZE[1] // 3, 0] > 20).sum()

    sitting.run(7, reward=True)
    assert lit_width() == 192
    assert sitting.model.result()["played_s"] == pytest.approx(7, abs=0.3)
    assert sitting.model.position_s < 4  # It has started again.
    position_s = sitting.run(8).model.position_s
    assert sitting.run(2).model.position_s == position_s
    assert 70 < lit_width() < 90
    assert sitting.pixels[SIZE[0] // 2, SIZE[1] // 3, 0] < 0.55 * (50 + 50 * position_s) + 10
    assert sitting.run(2, reward=True).model.position_s != position_s
    sitting.director.close()


def test_clenching_does_not_keep_the_film_playing():
    assert not Sitting("film").run(5, reward=True).run(8, artifact="muscle").model.playing


def test_each_film_resumes_where_it_was_left_and_its_name_stays_out_of_the_record(film):
    first = Sitting("film", video=film).run(3, reward=True).run(0, phase="rest")
    progress = first.reported("progress")[-1]
    assert "Trainee" not in str(first.events)
    resumed = Sitting("film", SIZE, video=film, progress=progress).run(0, reward=True)
    assert resumed.model.position_s == pytest.approx(3, abs=0.2)
    resumed.director.close()
    assert Sitting("film", progress=progress).run(0).model.position_s < 0.1


@pytest.mark.parametrize("miss", ["low", "range"])
def test_a_lasting_miss_has_its_own_sound_now_and_then(miss):
    assert Sitting("film", SIZE, 10).run(0.5, misses=(miss,)).stage.sounds == []
    assert Sitting("film", SIZE, 10).run(8, misses=(miss,)).stage.sounds == [miss, miss]


def test_both_misses_at_once_take_turns():
    sounds = Sitting("film", SIZE, 10).run(9, misses=("low", "range")).stage.sounds
    assert sounds == ["low", "range", "low", "range"]


def test_a_silent_upright_film_keeps_its_shape(tmp_path):
    path = write_film(tmp_path / "tall.mp4", sound=None, size=(48, 96))
    video, audio = Video(path), Audio(path, 44100)
    assert video.aspect == 0.5
    assert not audio.read(0, 100).any()
    video.close()
    audio.close()


def test_a_film_whose_title_is_not_utf_8_plays(tmp_path):
    path = Path(write_film(tmp_path / "old.avi", sound=None, title="Cafe au lait"))
    assert b"Cafe au lait" in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b"Cafe au lait", b"Caf\xe9 au lait"))
    video = Video(str(path))
    assert video.frame_at(1.0) is not None
    video.close()


def test_a_film_plays_with_an_av_that_takes_no_options_for_tags(film, monkeypatch):
    real_open = av.open
    monkeypatch.setattr(av, "__version__", "19.0.0")
    monkeypatch.setattr(av, "open", lambda file, mode: real_open(file, mode))
    video = Video(film)
    assert video.frame_at(1.0) is not None
    video.close()


def test_a_phones_film_is_turned_upright(tmp_path):
    path = Path(write_film(tmp_path / "phone.mp4", sound=None))
    content, one = bytearray(path.read_bytes()), 1 << 16
    matrix_at = content.index(b"tkhd") + 44
    struct.pack_into(">5i", content, matrix_at, 0, one, 0, -one, 0)
    path.write_bytes(content)
    video = Video(str(path))
    assert (video.quarter_turns, video.aspect) == (3, 0.75)
    video.close()


def test_what_cannot_be_played_is_refused_before_the_session(tmp_path, film, monkeypatch):
    (tmp_path / "notes.mp4").write_text("not a film", encoding="utf-8")
    for path, cause in [
        (tmp_path / "absent.mp4", "no video at"),
        (tmp_path / "notes.mp4", "cannot be played"),
        (write_film(tmp_path / "song.m4a", codec=None), "holds no picture"),
    ]:
        with pytest.raises(GameError, match=cause):
            check_setup("film", GameSetup(video=str(path)))
    check_setup("film", GameSetup(video=film))
    monkeypatch.setitem(sys.modules, "av", None)
    check_setup("film", GameSetup())
    with pytest.raises(GameError, match=r"\.\[video\]"):
        check_setup("film", GameSetup(video=film))
