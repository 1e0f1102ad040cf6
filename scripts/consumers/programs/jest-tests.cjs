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
};
