"""What serial ports, LSL and BrainFlow share: a link that may break, and time across the break."""
