"""Signal processing: arrays in, arrays out, no Cantonese."""
