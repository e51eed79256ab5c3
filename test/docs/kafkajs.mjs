// Stands in for KafkaJS and a broker when the recipe runs; it is compiled against the real types.
// Each record goes through KafkaJS's own coder, which decides what an empty or null value becomes.
import Decoder from 'kafkajs/src/protocol/decoder.js';
import decodeRecord from 'kafkajs/src/protocol/recordBatch/record/v0/decoder.js';
import encodeRecord from 'kafkajs/src/protocol/recordBatch/record/v0/index.js';

const connection = { async connect() {}, async disconnect() {} };

export class Kafka {
  #records = [];

  producer() {
    const send = async ({ topic, messages }) => {
      for (const message of messages) {
        this.#records.push({ topic, bytes: encodeRecord(message).buffer });
      }
    };
    return { ...connection, send };
  }

  consumer() {
    const subscribed = [];
    const subscribe = async ({ topics }) => void subscribed.push(...topics);
    const run = async ({ eachMessage }) => {
      for (const { topic, bytes } of this.#records) {
        if (!subscribed.includes(topic)) continue;
        const record = new Decoder(new Decoder(bytes).readVarIntBytes());
        const message = decodeRecord(record, { firstOffset: '0', firstTimestamp: '0' });
        await eachMessage({ topic, partition: 0, message });
      }
    };
    return { ...connection, subscribe, run };
  }
}
