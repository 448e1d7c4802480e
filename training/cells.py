"""Training examples: a character in its printed cell, between its neighbours, as a scanner or a camera shows it."""

import cv2
import numpy as np
import PIL.Image

from answers.scans.characters import ALPHABET, EMPTY, PATCH, PER_MM, STRUCK, network_input
from answers.simulated import pen
from training import digits

WIDTH, HEIGHT = PATCH[0] - 2 * PER_MM, PATCH[1] - 2 * PER_MM
SHARES = np.array([7] * 10 + [4, 1.5, 7, 7, 10.5]) / 100
"""Of the examples, by character of the alphabet."""


class Cells:
    def __init__(self, folder, seed):
        self.random = np.random.default_rng(seed)
        self.numbers, self.mnist, self.paths = digits.numbers(folder), digits.mnist(), digits.pen_digits()
        self.noise = self.random.normal(size=(600, 600)).astype(np.float32)
        self.grid = np.stack(np.meshgrid(np.arange(PATCH[0]), np.arange(PATCH[1])), -1).astype(np.float32)

    def examples(self, count):
        """Inputs as bytes, and the index of each one's character."""
        labels = self.random.choice(len(ALPHABET), count, p=SHARES)
        inputs = np.empty((count, PATCH[1] // 2, PATCH[0] // 2), np.uint8)
        for index, label in enumerate(labels):
            inputs[index] = 255 * network_input(self.scanned(self.written(ALPHABET[label])))
        return inputs, labels

    def pick(self, items):
        return items[self.random.integers(len(items))]

    def chance(self, probability):
        return self.random.random() < probability

    def written(self, character):
        ink, width = np.zeros(PATCH[::-1], np.uint8), self.pick((1, 2, 2, 2, 3, 3, 4, 5))
        if character == STRUCK:
            self.strike(ink, width)
        else:
            self.write(ink, character, 0, width)
        for side in (-1, 1):
            if self.chance(0.3):
                self.write(ink, self.pick("0123456789-"), side * (WIDTH - self.random.uniform(0, 6)), width)
        return ink

    def write(self, ink, character, shift, width):
        if character in "-+.":
            sign = self.pick(".,") if character == "." else character
            rise = self.random.uniform(-6, 18 if sign == "." and self.chance(0.3) else 6)
            width += (sign == ".") * self.pick((1, 1, 2, 4))
            pen.draw(ink, pen.sign_strokes(sign, self.random), (PER_MM + shift, PER_MM - rise, WIDTH, HEIGHT), width)
        elif character != EMPTY:
            np.maximum(ink, self.placed(self.digit(character, width), shift), out=ink)

    def digit(self, digit, width):
        source = self.random.random()
        if source < 0.55:
            return self.pick(self.numbers[digit])
        if source < 0.73:
            return self.pick(self.mnist[digit])
        if source < 0.86 and digit in self.paths:
            strokes = [pen.curve(self.pick(self.paths[digit]))]
        else:
            strokes = pen.digit_strokes(digit, self.random, self.random.uniform(0.02, 0.06))
        ink = np.zeros((76, 64), np.uint8)
        pen.draw(ink, strokes, (10, 12, self.random.uniform(22, 42), 50), width)
        x, y, across, down = cv2.boundingRect(ink)
        return ink[y : y + down, x : x + across]

    def placed(self, glyph, shift):
        """Sized, slanted, turned, bent and moved."""
        uniform, normal = self.random.uniform, self.random.normal
        down, across = glyph.shape
        tall = HEIGHT * uniform(0.4, 1.02) / max(down, 0.7 * across)
        wide = min(tall * np.exp(normal(0, 0.17)), WIDTH * uniform(0.85, 1.15) / across)
        turn = normal(0, 0.09)
        forward = np.array([[1, normal(0, 0.17) - turn], [turn, 1]]) @ np.diag([wide, tall])
        room = np.maximum((WIDTH - wide * across, HEIGHT - tall * down), 0) / 2 + 4
        centre = np.array(PATCH) / 2 + (shift, 0) + room * np.clip(normal(0, 0.5, 2), -1, 1)
        bend = cv2.resize(normal(0, uniform(0.3, 2.4), (5, 4, 2)), PATCH, interpolation=cv2.INTER_CUBIC)
        back = np.linalg.inv(forward)
        source = cv2.transform(self.grid, np.column_stack([back, (across / 2, down / 2) - back @ centre]))
        ink = cv2.remap(glyph, source + bend.astype(np.float32), None, cv2.INTER_LINEAR)
        return cv2.dilate(ink, np.ones((size := self.pick((1, 1, 1, 2, 2, 3)), size), np.uint8))

    def strike(self, ink, width):
        uniform, style = self.random.uniform, self.random.random()
        if style < 0.08:
            place = (int(uniform(12, 24)), int(uniform(58, 70)))
            cv2.putText(ink, self.pick("eExXkKNmMaA?=%"), place, 0, uniform(1.4, 2), (255,), min(width, 3), cv2.LINE_AA)
            return
        self.write(ink, self.pick("0123456789" * 2 + "-. "), 0, width)
        if style < 0.65:
            before, after = self.pick(((0, 3), (3, 0), (1, 1), (2, 3), (1, 4), (4, 1)))
            cells = before + 1 + after
            box = (PER_MM - before * WIDTH, PER_MM, cells * WIDTH, HEIGHT)
            strokes = pen.strike_strokes(self.random, cells)
        else:
            box = (uniform(6, 16), uniform(8, 18), uniform(42, 56), uniform(54, 68))
            cross = [np.array([(0, 0), (1, 1)]), np.array([(1, 0), (0, 1)])]
            scribble = [pen.curve(self.random.random((int(uniform(8, 30)), 2)))]
            strokes = self.pick((cross, cross, cross[1:], scribble, scribble))
            width += 8 * self.chance(0.08)
        pen.draw(ink, strokes, box, max(width + self.pick((-1, 0, 0, 1)), 1))

    def printed(self):
        """The cell's frame, a little out of place; sometimes with the text that stands above or beside it."""
        ink, (x, y) = np.zeros(PATCH[::-1], np.uint8), PER_MM - 0.5 + self.random.normal(0, 1.2, 2)
        first, last = self.pick(((-1, 2), (-1, 2), (-1, 2), (0, 2), (-1, 1)))
        lines = [np.array([(first, edge), (last, edge)]) for edge in (0, 1)]
        lines += [np.array([(edge, 0), (edge, 1)]) for edge in (0, 1)]
        pen.draw(ink, lines, (x, y, WIDTH, HEIGHT), self.pick((1, 1, 2)), int(self.random.uniform(110, 255)))
        if self.chance(0.2):
            cv2.putText(ink, "gyp q,j", (int(self.random.uniform(-30, 30)), int(y) - 9), 0, 0.6, (230,), 1, cv2.LINE_AA)
        return ink

    def grain(self):
        x, y = self.random.integers(500, size=2)
        return self.noise[y : y + PATCH[1], x : x + PATCH[0]]

    def dithered(self, ink):
        """As a copier's black and white for photos: greys, the paper's too, are scattered dots."""
        uniform, scale = self.random.uniform, self.pick((1, 1, 1.5))
        grey = cv2.GaussianBlur(ink, (0, 0), uniform(0.4, 1)) + self.grain() * uniform(1, 5) + uniform(0, 22)
        grey = cv2.resize(np.clip(grey, 0, 255).astype(np.uint8), None, fx=scale, fy=scale)
        dots = np.asarray(PIL.Image.fromarray(grey).convert("1").convert("L"))
        return cv2.GaussianBlur(cv2.resize(dots, PATCH), (3, 3), uniform(0.3, 0.6))

    def scanned(self, written):
        uniform = self.random.uniform
        pressure = uniform(0.3, 1.15) * (1 + uniform(0, 0.5) * cv2.GaussianBlur(self.grain(), (0, 0), 1))
        ink = np.maximum(written * pressure, self.printed())
        for _ in range(self.pick((0, 0, 0, 0, 1, 3, 8))):
            x, y = self.random.integers(PATCH)
            ink[y : y + self.pick((1, 1, 2)), x : x + self.pick((1, 1, 2))] = uniform(100, 255)
        if self.chance(0.06):
            return self.dithered(ink)
        if self.chance(0.25):
            level = uniform(0.35, 0.85) * min(255, pressure.mean() * 255)
            blurred = cv2.GaussianBlur(ink, (0, 0), uniform(0.3, 0.8)) + self.grain() * uniform(0, level / 5)
            return np.uint8(blurred > level) * 255
        ink = cv2.GaussianBlur(ink, (0, 0), uniform(0.4, 1) if self.chance(0.6) else uniform(1, 1.9))
        noise = cv2.GaussianBlur(self.grain(), (0, 0), uniform(0.4, 1.2)) * uniform(0, 14)
        ink = np.clip(ink + noise + uniform(-8, 10), 0, 255).astype(np.uint8)
        if self.chance(0.3):
            ink = cv2.imdecode(cv2.imencode(".jpg", ink, (cv2.IMWRITE_JPEG_QUALITY, int(uniform(30, 85))))[1], 0)
        return ink
