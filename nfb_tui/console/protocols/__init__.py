"""The protocol maker: copy a protocol, change it, and save it."""
