package rwave.signal;

/** The latest samples of a stream, addressed by their index in it. Outside the stream it reads as zero. */
public final class History {
    private final double[] ring;
    private final int mask;
    private long size;

    /** Keeps at least {@code capacity} samples. */
    public History(int capacity) {
        ring = new double[Integer.highestOneBit(Math.max(1, capacity - 1)) * 2];
        mask = ring.length - 1;
    }

    public void add(double value) {
        ring[(int) size & mask] = value;
        size++;
    }

    /** The number of samples ever added. */
    public long size() {
        return size;
    }

    public double get(long index) {
        if (index < 0 || index >= size) {
            return 0;
        }
        if (size - index > ring.length) {
            throw new IllegalStateException("sample " + index + " of " + size + " is no longer kept");
        }
        return ring[(int) index & mask];
    }

    /** The largest value from {@code first} to {@code last}, both included, and at least zero. */
    public double max(long first, long last) {
        double max = 0;
        for (long i = first; i <= last; i++) {
            double value = get(i);
            if (value > max) {
                max = value;
            }
        }
        return max;
    }
}
