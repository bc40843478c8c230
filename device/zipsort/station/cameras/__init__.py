"""Sources of frames: a Pi camera, a USB camera, a video file, and sample pictures."""
