import pygame
import pytest


@pytest.fixture
def sdl():
    pygame.display.init()
    yield
    pygame.quit()
