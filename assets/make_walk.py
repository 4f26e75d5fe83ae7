#!/usr/bin/env python3
"""Writes `walk`, a small COLMAP model: five cameras around the examples' house, and points on its lawn."""
import math
import pathlib

folder = pathlib.Path(__file__).with_name("walk")
(folder / "cameras.txt").write_text(
    "# CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]\n"
    "1 OPENCV_FISHEYE 960 540 430 430 480 270 -0.01 0.004 0 0\n"
    "2 OPENCV 640 480 440 438 322 236 -0.36 0.11 0.001 0.0005\n"
    "3 PINHOLE 640 480 620 620 320 240\n"
)

# The angle around the house, the distance, the height and the camera.
STOPS = [(30, 4.4, 1.7, 1), (85, 6.5, 2.4, 2), (150, 8, 3, 3), (215, 6.5, 2.2, 2), (300, 5, 2.6, 1)]
images = ["# IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n"]
for number, (degrees, distance, height, camera) in enumerate(STOPS, 1):
    yaw, pitch = math.radians(degrees), math.pi + math.atan2(height - 1.5, distance)
    (a, b), (c, d) = [(math.cos(angle / 2), math.sin(angle / 2)) for angle in (pitch, -yaw)]
    turn = [a * c, b * c, a * d, b * d]
    cos, sin = math.cos(pitch), math.sin(pitch)
    translation = [0, distance * sin - height * cos, -height * sin - distance * cos]
    images.append(f"{number} {' '.join(f'{it:.6f}' for it in turn + translation)} {camera} stop-{number}.jpg\n\n")
(folder / "images.txt").write_text("".join(images))

edge = [(x, z) for x in range(-4, 5) for z in range(-4, 5) if 4 in (abs(x), abs(z))]
points = [f"{number} {x} 0.05 {z} 255 230 90 0\n" for number, (x, z) in enumerate(edge, 1)]
(folder / "points3D.txt").write_text("# POINT3D_ID, X, Y, Z, R, G, B, ERROR, TRACK[]\n" + "".join(points))
