"""Trains the beat validator, quantises it to int8 and writes the folder that a device loads."""
