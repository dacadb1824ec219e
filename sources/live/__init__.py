"""What serial ports, LSL and BrainFlow share: reconnecting, and keeping time across a break."""
