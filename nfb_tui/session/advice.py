"""What to tell an operator about each cause of a bad signal."""

ADVICE = {
    "eyes": "The eyes move or blink a lot: rest them on one spot.",
    "muscle": "Muscles are tense: loosen the jaw, forehead and neck.",
    "movement": "The electrode or its lead moves: sit still and fasten it.",
    "railed": "The amplifier is saturated: reseat the electrode, the reference and the ground.",
    "flat": "The signal is flat: check that the electrode is plugged in and on the skin.",
    "missing": "Samples are being lost: check the cable, the battery or the radio's distance.",
    "stale": "Samples arrive late: close other programs, or shorten the sender's buffer.",
    "mains": "Mains hum is strong: wet or press the electrodes, and move away from power leads.",
    "large": "The signal is too large for EEG: reseat the electrode and keep still.",
}
