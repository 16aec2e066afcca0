"""Plots and explorers: they show numbers that the library computes."""
