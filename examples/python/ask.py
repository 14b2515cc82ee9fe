import json, time, uuid
from confluent_kafka import Consumer, Producer
kafka, now = {"bootstrap.servers": "127.0.0.1:9092"}, int(time.time() * 1000)
producer = Producer(kafka)
producer.produce("measurements", json.dumps({"time": now, "values": {"feed": 120, "reflux": 45, "temp": 78, "pressure": 5.2}}), key="plant")
producer.flush()
consumer = Consumer({**kafka, "group.id": str(uuid.uuid4()), "auto.offset.reset": "earliest"})
consumer.subscribe(["predictions"])
answers = (json.loads(record.value()) for record in iter(consumer.poll, None) if not record.error())
print(next(answer for answer in answers if (answer["feed"], answer["time"]) == ("plant", now)))
