"""The live homework that `serve` runs. It faces the network."""
