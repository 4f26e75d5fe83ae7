#!/usr/bin/env python3
"""Writes house.gltf: a house that looks different from every side, and two cameras that see it."""
import base64
import json
import math
import pathlib
import struct


def prism(outline, back, front):
    """The faces of an anticlockwise outline in x and y, drawn out along z."""
    faces = [[(x, y, front) for x, y in outline], [(x, y, back) for x, y in reversed(outline)]]
    for a, b in zip(outline, outline[1:] + outline[:1]):
        faces.append([(*a, front), (*a, back), (*b, back), (*b, front)])
    return faces


def box(left, right, bottom, top, back, front):
    return prism([(left, bottom), (right, bottom), (right, top), (left, top)], back, front)


def spire(left, right, bottom, top, back, front):
    base = [(left, bottom, front), (right, bottom, front), (right, bottom, back), (left, bottom, back)]
    tip = ((left + right) / 2, top, (back + front) / 2)
    return [[a, b, tip] for a, b in zip(base, base[1:] + base[:1])] + [base[::-1]]


PLASTER, TILE, SLATE = (0.85, 0.78, 0.64), (0.62, 0.13, 0.07), (0.07, 0.22, 0.33)
PARTS = [
    ("Walls", PLASTER, prism([(-1, 0), (1.6, 0), (1.6, 1.7), (0.3, 2.74), (-1, 1.7)], -1.5, 1.5)),
    ("Roof", TILE,
     prism([(0.3, 2.74), (1.85, 1.5), (1.85, 1.68), (0.3, 2.92)], -1.7, 1.7)
     + prism([(-1, 1.7), (0.3, 2.74), (0.3, 2.92), (-1, 1.88)], -1.7, 1.7)),
    ("Chimney", (0.36, 0.2, 0.15), prism([(0.8, 2.52), (1.2, 2.2), (1.2, 3.2), (0.8, 3.2)], -0.9, -0.5)),
    ("Tower", (0.62, 0.62, 0.6), box(-2.2, -1, 0, 3.1, -0.1, 1.1)),
    ("Spire", SLATE, spire(-2.35, -0.85, 3.1, 4.3, -0.25, 1.25)),
    ("Door", (0.04, 0.3, 0.14), box(0.55, 1.2, 0, 1.25, 1.5, 1.54)),
    ("Step", (0.45, 0.45, 0.45), box(0.4, 1.35, 0, 0.12, 1.54, 1.95)),
    ("Windows", (0.1, 0.32, 0.62),
     box(-0.6, 0.1, 0.65, 1.25, 1.5, 1.54) + box(0.12, 0.48, 1.75, 2.11, 1.5, 1.54)
     + box(1.6, 1.64, 0.65, 1.25, 0.25, 0.95) + box(1.6, 1.64, 0.65, 1.25, -0.95, -0.25)
     + box(-1.8, -1.4, 2.0, 2.7, 1.1, 1.14)),
]

data = bytearray()
file = {key: [] for key in ("accessors", "bufferViews", "materials", "meshes", "nodes")}


def accessor(vectors):
    packed = b"".join(struct.pack("<3f", *vector) for vector in vectors)
    columns = list(zip(*struct.iter_unpack("<3f", packed)))
    file["bufferViews"].append({"buffer": 0, "byteOffset": len(data), "byteLength": len(packed)})
    data.extend(packed)
    file["accessors"].append({
        "bufferView": len(file["accessors"]), "componentType": 5126, "type": "VEC3", "count": len(vectors),
        "min": [min(column) for column in columns], "max": [max(column) for column in columns],
    })
    return len(file["accessors"]) - 1


def normal(a, b, c):
    u, v = [b[i] - a[i] for i in range(3)], [c[i] - a[i] for i in range(3)]
    cross = [u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3] for i in range(3)]
    return [part / math.hypot(*cross) for part in cross]


for index, (name, color, faces) in enumerate(PARTS):
    triangles = [(face[0], b, c) for face in faces for b, c in zip(face[1:], face[2:])]
    attributes = {
        "POSITION": accessor([corner for triangle in triangles for corner in triangle]),
        "NORMAL": accessor([normal(*triangle) for triangle in triangles for _ in triangle]),
    }
    surface = {"baseColorFactor": [*color, 1], "metallicFactor": 0, "roughnessFactor": 0.8}
    file["materials"].append({"pbrMetallicRoughness": surface})
    file["meshes"].append({"name": f"{name} mesh", "primitives": [{"attributes": attributes, "material": index}]})
    file["nodes"].append({"name": name, "mesh": index})

tilt = [-math.sin(0.11), 0, 0, math.cos(0.11)]
file["cameras"] = [
    {"type": "perspective", "perspective": {"yfov": 0.6, "aspectRatio": 1.5, "znear": 0.1}},
    {"type": "orthographic", "orthographic": {"xmag": 4, "ymag": 3, "znear": 0, "zfar": 30}},
]
for index, name in enumerate(["Perspective", "Orthographic"]):
    file["nodes"].append({"name": name, "camera": index, "translation": [0, 4.2, 11], "rotation": tilt})

file["asset"] = {"version": "2.0"}
file["scene"] = 0
file["scenes"] = [{"nodes": list(range(len(PARTS)))}, {"nodes": [len(PARTS), len(PARTS) + 1]}]
uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
file["buffers"] = [{"byteLength": len(data), "uri": uri}]
pathlib.Path(__file__).with_name("house.gltf").write_text(json.dumps(file) + "\n")
