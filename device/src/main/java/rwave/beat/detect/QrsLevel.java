package rwave.beat.detect;

import java.util.Arrays;

/**
 * How large the QRS has been over the last half minute: the median of the envelope's highest points in blocks of two
 * seconds. A spike or a short pause does not move it, and it depends on no verdict, so it is the same for any model.
 */
final class QrsLevel {
    private static final int BLOCK = Grid.samples(2);
    private static final int BLOCKS = 15;
    /** However quiet a window is, it is not magnified past this share of the level. */
    private static final double LEAST_SHARE = 0.4;
    private static final double LARGEST_BEAT = 4;

    private final double[] highest = new double[BLOCKS];
    private final double[] sorted = new double[BLOCKS];
    private long blocks;
    private double level;

    void follow(QrsEnergy energy) {
        long start = blocks * BLOCK;
        if (energy.reportedUpTo() >= start + BLOCK) {
            highest[(int) (blocks++ % BLOCKS)] = energy.strength(start, start + BLOCK - 1);
            int count = (int) Math.min(blocks, BLOCKS);
            System.arraycopy(highest, 0, sorted, 0, count);
            Arrays.sort(sorted, 0, count);
            level = sorted[count / 2];
        }
    }

    /** A strength, unless it is too large to be a beat's. */
    double capped(double strength) {
        return level > 0 ? Math.min(strength, LARGEST_BEAT * level) : strength;
    }

    /**
     * The scale for a window whose own highest point is {@code local}. It goes half way to the window's, so that a
     * step in gain is followed at once, while P waves in an asystole still look small.
     */
    double scale(double local) {
        return level > 0 ? Math.max(LEAST_SHARE * level, Math.sqrt(level * local)) : local;
    }
}
