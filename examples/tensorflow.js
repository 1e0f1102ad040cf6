// An epoch bar and a batch bar for TensorFlow.js, with the loss beside them.
// Usage: npm install @tensorflow/tfjs && node examples/tensorflow.js
import * as tf from '@tensorflow/tfjs';
import { step } from 'footlights';

tf.enableProdMode();
const xs = tf.linspace(-1, 1, 4000).reshape([-1, 1]);
const ys = xs.mul(3).add(2);
const model = tf.sequential({ layers: [tf.layers.dense({ units: 1, inputShape: [1] })] });
model.compile({ optimizer: 'sgd', loss: 'meanSquaredError' });
const [epochs, batchSize] = [5, 16];

await step({ desc: 'Epochs', total: epochs }, (training) => {
  const batches = training.counter(Math.ceil(xs.shape[0] / batchSize), 'Batches');
  const advance = (counter) => (_, logs) => {
    counter.postfix = { loss: logs.loss };
    counter.update();
  };
  const callbacks = {
    onEpochBegin: () => batches.reset(),
    onBatchEnd: advance(batches),
    onEpochEnd: advance(training),
  };
  return model.fit(xs, ys, { epochs, batchSize, callbacks, verbose: 0 });
});

console.log(
  `f(10) = ${model
    .predict(tf.tensor([[10]]))
    .dataSync()[0]
    .toFixed(0)}`,
);
