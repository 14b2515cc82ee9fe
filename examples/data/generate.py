"""Writes the example tables beside this file. All their numbers are made up."""
import random
from datetime import datetime, timedelta
from math import pi, sin, tanh
from pathlib import Path

rng = random.Random(1)


def write(name, header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    Path(__file__).with_name(name).write_text("\n".join(lines) + "\n")


def time(hour):
    return f"{datetime(2024, 3, 1) + timedelta(minutes=round(60 * hour)):%Y-%m-%d %H:%M}"


def wander(hours, spread, memory):
    values = [0.0]
    while len(values) < hours:
        values.append(memory * values[-1] + rng.gauss(0, spread * (1 - memory**2) ** 0.5))
    return values


def sensor():
    """A cheap gas sensor beside a reference: ref = 0.2 raw - 0.8 temp + 0.15 humidity - 60, with noise 1."""
    rows = []
    for hour, (plume, front, damp) in enumerate(zip(*(wander(672, 1, memory) for memory in (0.8, 0.97, 0.9)))):
        day = sin(2 * pi * (hour - 9) / 24)
        raw, temp, humidity = round(520 + 50 * plume + 30 * day), round(11 + 4 * day + 3 * front, 1), round(65 - 8 * day + 9 * damp)
        ref = round(0.2 * raw - 0.8 * temp + 0.15 * humidity - 60 + rng.gauss(0, 1), 1)
        # The reference calibrates itself each night at three, and then logs -200.
        rows.append([time(hour), raw, temp, "" if hour % 97 == 50 else humidity, -200 if hour % 24 == 3 else ref])
    write("sensor.csv", "time,raw,temp,humidity,ref", rows[:504])
    write("sensor-later.csv", "time,raw,temp,humidity", [row[:-1] for row in rows[504:]])


def weather():
    """Four thermometers and a barometer, with scattered gaps and one outage of twelve hours."""
    rows = []
    for hour, front in enumerate(wander(240, 1, 0.98)):
        day = sin(2 * pi * (hour - 9) / 24)
        cells = [round(mean + swing * day + 2 * front + rng.gauss(0, 0.15), 1) for mean, swing in ((9, 4), (12, 5), (13, 7), (8, 2))]
        cells.append(round(1012 + 6 * front + rng.gauss(0, 0.1), 1))
        rows.append([time(hour), *("" if rng.random() < 0.06 or (i == 2 and 100 <= hour < 112) else cell for i, cell in enumerate(cells))])
    write("weather.csv", "time,north,south,roof,river,hPa", rows)


def plant():
    """A distillation column, every ten minutes. The reflux acts two hours late and levels off, and the feed half an hour late."""
    feed, reflux, temp, pressure, fouling = (wander(3456, 1, memory) for memory in (0.95, 0.93, 0.9, 0.97, 0.999))
    rows, samples = [], []
    for k in range(3456):
        rows.append([time(k / 6), round(120 + 6 * feed[k], 1), round(45 + 3 * reflux[k], 1), round(78 + 1.5 * temp[k], 1), round(5.2 + 0.1 * pressure[k], 2)])
        if k % 24 == 18:
            impurity = 2.5 - 0.7 * tanh(1.2 * reflux[k - 12]) + 0.3 * feed[k - 3] + 0.15 * temp[k] + 0.05 * fouling[k] + rng.gauss(0, 0.04)
            samples.append([time(k / 6 + rng.randint(-4, 4) / 60), round(impurity, 2)])
    write("plant.csv", "time,feed,reflux,temp,pressure", rows[:3024])
    write("lab.csv", "time,impurity", samples[:126])
    write("plant-later.csv", "time,feed,reflux,temp,pressure", rows[3024:])


def failing():
    """Six thermometers over twenty days. From day thirteen the one on the roof reads three degrees too high."""
    sites = ((9, 4), (12, 5), (13, 6), (8, 3), (11, 5), (10, 4))
    own, rows = [wander(480, 0.3, 0.5) for _ in sites], []
    for hour, front in enumerate(wander(480, 1, 0.95)):
        day = sin(2 * pi * (hour - 9) / 24)
        cells = [round(mean + swing * day + 2 * front + own[i][hour] + (3 if i == 2 and hour >= 300 else 0), 1) for i, (mean, swing) in enumerate(sites)]
        rows.append([time(hour), *("" if rng.random() < 0.05 or (i == 0 and 200 <= hour < 230) else cell for i, cell in enumerate(cells))])
    write("failing.csv", "time,north,south,roof,river,yard,gate", rows)


sensor()
weather()
plant()
failing()
