import mne
import numpy as np

from sources.scalp import site_name, site_position


def test_sites_lie_where_a_spherical_cap_has_them():
    places = mne.channels.make_standard_montage("easycap-M1").get_positions()["ch_pos"]
    errors = []
    for label, (x, y, z) in places.items():
        if ours := site_position(label):
            # The ring of Fpz and T7 is this cap's equator.
            radius = 0.8 * np.arctan2(np.hypot(x, y), z) / (np.pi / 2)
            angle = np.arctan2(y, x)
            errors.append(np.hypot(*(radius * np.array([np.cos(angle), np.sin(angle)]) - ours)))
    assert len(errors) >= 70
    assert max(errors) < 0.1


def test_labels_are_understood_however_they_are_spelled():
    assert [site_name(label) for label in ("EEG CZ-A2", "Fp1.", "T3")] == ["Cz", "Fp1", "T7"]
    assert site_position("Channel 3") is None
