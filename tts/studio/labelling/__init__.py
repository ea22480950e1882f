"""Chou's unsupervised joint labelling and modelling of prosody."""
