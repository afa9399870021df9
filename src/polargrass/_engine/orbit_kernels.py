"""Orbits of affine maps on one layer, and random elements of their stabilisers.

A map is a matrix that acts on the rows (1, y). A point of the layer is the number whose base-q
digits are the first entries of y. Its base-p digits are also kept packed in one 64-bit word, a few
bits each, so that a map costs two look-ups and an addition.
"""

from __future__ import annotations

import numpy as np

from polargrass._arrays import Array, inlined, inverse, kernel, product

# A stabiliser is handed on as this many random elements. Only the first few are applied to every
# point; the others join the orbits of those, which are small if the group needs many generators.
POOL = 16
_APPLIED_EVERYWHERE = 2
_ROOT = 255
_CHUNK_BITS = 12
_BATCH = 128


@kernel
def _unpacking_tables(p: int, bits: int, count: int) -> Array:
    """For each chunk of a packed word, the part of the number that it holds, reduced modulo p."""
    per_chunk = max(1, _CHUNK_BITS // bits)
    per_chunk = min(per_chunk, (count + 1) // 2)
    tables = np.zeros((-(-count // per_chunk), 1 << bits * per_chunk), np.uint32)
    for chunk in range(len(tables)):
        for place in range(min(per_chunk, count - chunk * per_chunk)):
            value = p ** (chunk * per_chunk + place)
            for word in range(tables.shape[1]):
                tables[chunk, word] += (word >> bits * place & (1 << bits) - 1) % p * value
    return tables


@kernel
def _packed(row: Array, factor: int, layer: int, p: int, degree: int, bits: int, mul: Array) -> int:
    word = 0
    for j in range(layer):
        entry = int(np.int64(mul[factor, row[1 + j]]))
        for place in range(degree):
            word |= entry % p << bits * (degree * (layer - 1 - j) + place)
            entry //= p
    return word


@kernel
def _image_tables(
    maps: Array, layer: int, p: int, degree: int, bits: int, mul: Array
) -> tuple[Array, Array]:
    """Return the packed images of the low and of the high half of a point's digits."""
    count = layer * degree
    low = np.zeros((len(maps), p ** (count - count // 2)), np.int64)
    high = np.zeros((len(maps), p ** (count // 2)), np.int64)
    ones = 0
    for _ in range(count):
        ones = ones << bits | 1
    bias = ((1 << bits - 1) - p) * ones
    for g in range(len(maps)):
        low[g, 0] = _packed(maps[g, 0], 1, layer, p, degree, bits, mul)
        table, filled = low[g], 1
        for digit in range(count):
            if digit == count - count // 2:
                table, filled = high[g], 1
            row = maps[g, layer - digit // degree]
            step = _packed(row, p ** (digit % degree), layer, p, degree, bits, mul)
            for i in range(filled * (p - 1)):
                total = table[i] + step
                table[i + filled] = total - p * (total + bias >> bits - 1 & ones)
            filled *= p
    return low, high


@inlined
def _unpack(word: int, unpacking: Array, chunk_bits: int) -> int:
    number, mask = 0, unpacking.shape[1] - 1
    for chunk in range(len(unpacking)):
        number += unpacking[chunk, np.uint64(word & mask)]
        word >>= chunk_bits
    return number


@inlined
def _image(point: int, g: int, low: Array, high: Array, unpacking: Array, chunk_bits: int) -> int:
    top, bottom = divmod(np.uint32(point), np.uint32(low.shape[1]))
    image: int = _unpack(low[g, bottom] + high[g, top], unpacking, chunk_bits)
    return image


@kernel
def _spread(
    start: int,
    labels: Array,
    queue: Array,
    entries: Array,
    low: Array,
    high: Array,
    unpacking: Array,
    chunk_bits: int,
) -> int:
    """Label the new points that a labelled one leads to, each by the map that reached it."""
    images, half = np.empty(_APPLIED_EVERYWHERE * _BATCH, np.uint32), np.uint32(low.shape[1])
    earlier = np.empty(len(images), np.uint8)
    queue[0] = entries[0] = start
    head, tail, entered, tried, g = 0, 1, 1, 0, _APPLIED_EVERYWHERE
    while True:
        while head < tail:
            count = min(_BATCH, tail - head)
            for i in range(count):
                point = queue[np.uint64(head + i)]
                top = np.uint32(point // half)
                bottom = np.uint32(point - top * half)
                for h in range(_APPLIED_EVERYWHERE):
                    word = low[h, bottom] + high[h, top]
                    images[_APPLIED_EVERYWHERE * i + h] = _unpack(word, unpacking, chunk_bits)
            head += count
            # In a loop that only reads, the cache misses of a batch overlap.
            for i in range(_APPLIED_EVERYWHERE * count):
                earlier[i] = labels[images[i]]
            for i in range(_APPLIED_EVERYWHERE * count):
                point = images[i]
                old = labels[point] | earlier[i]
                labels[point] = old + (old == 0) * (1 + i % _APPLIED_EVERYWHERE)
                queue[np.uint64(tail)] = point
                tail += old == 0
        while head == tail:
            if g == POOL:
                tried, g = tried + 1, _APPLIED_EVERYWHERE
            if tried == entered:
                return tail
            image = _image(entries[tried], g, low, high, unpacking, chunk_bits)
            g += 1
            if labels[image] == 0:
                labels[image], queue[tail], entries[entered] = g, image, image
                tail, entered = tail + 1, entered + 1


@kernel
def _random_elements(maps: Array, count: int, add: Array, mul: Array) -> Array:
    """Return products of the maps, by product replacement with an accumulator."""
    slots, out = maps.copy(), np.empty((count, *maps.shape[1:]), np.uint16)
    current = slots[0].copy()
    for step in range(count):
        i = np.random.randint(len(slots))
        j = (i + 1 + np.random.randint(len(slots) - 1)) % len(slots)
        slots[i] = product(slots[i], slots[j], add, mul)
        current = product(current, slots[i], add, mul)
        out[step] = current
    return out


@kernel
def first_pool(maps: Array, seed: int, add: Array, mul: Array) -> Array:
    """Mix a few sparse generators into ``POOL`` elements that are close to uniform."""
    np.random.seed(seed)
    slots = np.concatenate((maps, maps[:1]))
    elements: Array = _random_elements(slots, 16 * len(slots) + 2 * POOL, add, mul)
    return elements[-2 * POOL :: 2].copy()


@kernel
def orbits(
    maps: Array,
    labels: Array,
    queue: Array,
    layer: int,
    p: int,
    degree: int,
    seed: int,
    add: Array,
    mul: Array,
    neg: Array,
    inv: Array,
) -> tuple[Array, Array, Array]:
    """Split a layer into classes of equivalent points.

    Return the least point of each class, its size, and maps of the later layers that are induced
    by elements fixing that point. A point joins a class only along a map, so a class that falls
    short of an orbit costs time and nothing else.
    """
    np.random.seed(seed)
    q, later = len(add), maps.shape[1] - 1 - layer
    bits = 1
    while 1 << bits - 1 < p:
        bits += 1
    unpacking = _unpacking_tables(p, bits, layer * degree)
    chunk_bits = 0
    while 1 << chunk_bits < unpacking.shape[1]:
        chunk_bits += 1
    inverses = np.empty_like(maps)
    for g in range(POOL):
        inverses[g] = inverse(maps[g], add, mul, neg, inv)
    low, high = _image_tables(maps, layer, p, degree, bits, mul)
    back_low, back_high = _image_tables(inverses, layer, p, degree, bits, mul)

    labels[:] = 0
    entries = np.empty(len(labels), np.uint32)
    sizes = {np.int64(0): np.int64(0)}
    for start in range(len(labels)):
        if labels[start]:
            continue
        # A stray point with a labelled neighbour belongs to that neighbour's class.
        label = _ROOT
        for g in range(POOL):
            if labels[_image(start, g, back_low, back_high, unpacking, chunk_bits)]:
                label = g + 1
        labels[start] = label
        root = np.int64(start)
        while labels[root] != _ROOT:
            root = _image(root, labels[root] - 1, back_low, back_high, unpacking, chunk_bits)
        size = _spread(start, labels, queue, entries, low, high, unpacking, chunk_bits)
        sizes[root] = sizes.get(root, 0) + size

    roots, counts = np.empty(len(sizes), np.int64), np.empty(len(sizes), np.int64)
    fixing = np.zeros((len(sizes), POOL if later else 0, 1 + later, 1 + later), np.uint16)
    elements = _random_elements(maps, 3 * POOL if later else 0, add, mul)
    for index, (root, size) in enumerate(sizes.items()):
        roots[index], counts[index] = root, size
        # The rows (1, root, 0) and (0, 0, unit) span the coset on which the stabiliser acts.
        frame = np.zeros((1 + later, maps.shape[1]), np.uint16)
        frame[0, 0] = 1
        for j in range(layer):
            frame[0, 1 + j] = root // q ** (layer - 1 - j) % q
        for j in range(later):
            frame[1 + j, 1 + layer + j] = 1
        for slot in range(fixing.shape[1]):
            moved = product(frame, elements[np.random.randint(len(elements))], add, mul)
            moved = product(moved, elements[np.random.randint(len(elements))], add, mul)
            point = 0
            for j in range(layer):
                point = point * q + moved[0, 1 + j]
            while labels[point] != _ROOT:
                g = labels[point] - 1
                moved = product(moved, inverses[g], add, mul)
                point = _image(point, g, back_low, back_high, unpacking, chunk_bits)
            if point != root:
                moved = frame
            for i in range(1 + later):
                for j in range(1 + layer):
                    if moved[i, j] != frame[i, j]:
                        raise AssertionError("a Schreier generator moves its point")
                for j in range(later):
                    fixing[index, slot, i, 1 + j] = moved[i, 1 + layer + j]
            fixing[index, slot, 0, 0] = 1
    return roots, counts, fixing
