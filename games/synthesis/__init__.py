"""Every sound, made as samples. Nothing here plays them."""
