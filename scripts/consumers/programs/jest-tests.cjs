module.exports = ({ formatLine, Manager, track }, jest) => {
  afterEach(() => jest.useRealTimers());

  test('a loop passes its items on', () => {
    expect([...track([1, 2], { desc: '日本語', leave: false })]).toEqual([1, 2]);
  });

  test('wide characters are measured', () => {
    expect(formatLine({ desc: '日本語', format: '[{desc:8}]' })).toBe('[日本語  ]');
  });

  test('a subscriber hears of a counter, which leaves no fake timer behind', () => {
    jest.useFakeTimers();
    const manager = new Manager({ mode: 'off' });
    const listener = jest.fn();
    manager.subscribe(listener);
    manager.counter(3, '日本語').update(3);
    expect(jest.getTimerCount()).toBe(0);
    manager.stop();
    expect(listener).toHaveBeenLastCalledWith([expect.objectContaining({ desc: '日本語', count: 3, state: 'done' })]);
  });

  test('runAllTimers ends with a bar open, which goes on with the real timers', async () => {
    jest.useFakeTimers();
    const manager = new Manager({ mode: 'inline', stream: { isTTY: true, columns: 80, rows: 24, write() {} } });
    const bar = manager.counter();
    setTimeout(() => bar.update(42), 3_600_000);
    jest.runAllTimers();
    jest.useRealTimers();
    // With no more updates, only the library's own timer calls a subscriber.
    const [heard] = await new Promise((resolve) => manager.subscribe(resolve));
    expect(heard).toMatchObject({ count: 42, state: 'running' });
    expect(heard.elapsedMs).toBeLessThan(3_600_000);
    manager.stop();
  });
};
