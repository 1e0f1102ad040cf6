import { Manager } from 'footlights';
import { nanosecondsEach, report, size, variant } from './support.js';

const manager = new Manager({ mode: variant.startsWith('bare') ? 'off' : variant.split(',')[0] });
manager.counter({ total: size, desc: 'lines' }).refresh();
const isStyled = variant.endsWith('colour');

report(
  await nanosecondsEach(size, () => {
    for (let i = 0; i < size; i++) {
      console.log(
        isStyled ? `\x1b[32minfo\x1b[39m line ${i} of the program's output` : `line ${i} of the program's output`,
      );
    }
  }),
);
manager.stop();
