"""A video on the screen, with its sound kept in step."""

import pygame

from games.film.video import Audio, Video
from games.system import RATE_HZ

_CHUNK = RATE_HZ // 5
_OUT_OF_STEP_S = 0.1


class Player:
    """Turns a video into pygame pictures and plays its sound in step with them."""

    def __init__(self, path: str) -> None:
        self.video = Video(path)
        self._audio = Audio(path, RATE_HZ) if pygame.mixer.get_init() else None
        self._queued: int | None = None
        """The first sample of the chunk that waits in the mixer."""
        self._picture = pygame.Surface((1, 1))
        self._pictured: object = None

    def picture(self, time_s: float, size: tuple[int, int]) -> pygame.Surface | None:
        """Return the picture at this time and size, or None after the film's end."""
        frame, turns = self.video.frame_at(time_s), self.video.quarter_turns
        if frame is None:
            return None
        if frame is not self._pictured or size != self._picture.size:
            width, height = size[::-1] if turns % 2 else size
            plane = self.video.as_bgra(frame, width, height)
            picture = pygame.image.frombuffer(plane, (width, height), "BGRA", plane.line_size)
            picture.set_alpha(None)
            self._picture = pygame.transform.rotate(picture, 90 * turns) if turns else picture
            self._pictured = frame
        return self._picture

    def sound(self, time_s: float, loudness: float) -> None:
        """Keep the sound playing at `time_s`. Call it every frame; a loudness of 0 stops it."""
        if self._audio is None:
            return
        channel = pygame.Channel(0)
        if not loudness:
            channel.stop()
            channel.stop()  # The first stop only starts the chunk that was queued.
            self._queued = None
            return
        if self._queued is None or not channel.get_queue():
            # The chunk that was waiting has just begun, which tells where the sound has got to.
            if self._queued is None or abs(self._queued / RATE_HZ - time_s) > _OUT_OF_STEP_S:
                self._queued = round(time_s * RATE_HZ)
                channel.play(pygame.Sound(buffer=self._audio.read(self._queued, _CHUNK).tobytes()))
            self._queued += _CHUNK
            channel.queue(pygame.Sound(buffer=self._audio.read(self._queued, _CHUNK).tobytes()))
        channel.set_volume(loudness)

    def close(self) -> None:
        self.video.close()
        if self._audio:
            self.sound(0, 0)
            self._audio.close()
