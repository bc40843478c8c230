"""The headless scanner: cameras, trigger, capture loop, outputs and journal."""
