namespace Radialis.Signals;

/// <summary>
/// Which way is up. The gyroscope carries two running means of the accelerometer along as the wrist turns, so they average
/// in a frame that stands still, where the arm's own pushes cancel and gravity is left.
/// </summary>
internal sealed class Tilt
{
    /// <summary>Accelerometer counts in a g.</summary>
    public const int OneG = 4096;

    /// <summary>Samples in each call of <see cref="EndBlock"/>.</summary>
    public const int BlockSamples = 5;

    // Radians in a sample of 40 ms for each gyroscope count, in Q24: 2^24 × 0.04 × π / 180 / 16.4.
    private const int TurnQ24 = 714;

    // Each mean has a memory of 32 samples.
    private const int MemoryShift = 5;

    // The wrist is quiet when it turns under 12 °/s, which leaves room for an offset, and its acceleration is steady to 25 mg.
    private const int QuietTurn = 200;
    private const int QuietChange = OneG * 25 / 1000;
    private const int QuietBlocks = 3;
    private const int SlowTurn = 330;

    // Vectors are in counts times 2^8, under 2^23. A turn is under 2^25, so products fit a long with room to spare.
    private long _nearX;
    private long _nearY;
    private long _nearZ;
    private int _offsetXQ4;
    private int _offsetYQ4;
    private int _offsetZQ4;
    private readonly int[] _sums = new int[6];
    private readonly int[] _lastMeans = new int[3];
    private int _quietBlocks;
    private bool _started;

    public long X;
    public long Y;
    public long Z;

    /// <summary>Sums over the block so far of the squared rate of turn, in counts / 16, and so under 2^26.</summary>
    public int TurnSquares;

    /// <summary>The sine of the x axis's angle above the level, in Q10.</summary>
    public int SineQ10;

    /// <summary>False while under a quarter of a g is felt.</summary>
    public bool IsKnown;

    /// <summary>Samples were lost.</summary>
    public void Restart()
    {
        _started = false;
        _quietBlocks = 0;
        TurnSquares = 0;
        System.Array.Clear(_sums, 0, 6);
    }

    /// <summary>Takes one sample of <see cref="Protocol.Streams.Motion"/>.</summary>
    public void Add(int[] values, int at)
    {
        int[] sums = _sums;
        int gx = values[at];
        int gy = values[at + 1];
        int gz = values[at + 2];
        int ax = values[at + 3];
        int ay = values[at + 4];
        int az = values[at + 5];
        sums[0] += gx;
        sums[1] += gy;
        sums[2] += gz;
        sums[3] += ax;
        sums[4] += ay;
        sums[5] += az;
        gx = (gx << 4) - _offsetXQ4;
        gy = (gy << 4) - _offsetYQ4;
        gz = (gz << 4) - _offsetZQ4;
        TurnSquares += (gx >> 8) * (gx >> 8) + (gy >> 8) * (gy >> 8) + (gz >> 8) * (gz >> 8);
        if (!_started)
        {
            _started = true;
            Snap(ax, ay, az, 0);
        }

        // A quiet wrist is followed by the block's mean alone, which saves all of this.
        if (_quietBlocks < QuietBlocks || TurnSquares > 2 * BlockSamples * (QuietTurn >> 4) * (QuietTurn >> 4))
        {
            Turn(gx * TurnQ24 >> 4, gy * TurnQ24 >> 4, gz * TurnQ24 >> 4, ax << 8, ay << 8, az << 8);
        }
    }

    /// <summary>Call after every <see cref="BlockSamples"/> samples, having read <see cref="TurnSquares"/>.</summary>
    public void EndBlock()
    {
        int[] sums = _sums;
        int[] last = _lastMeans;
        int ax = sums[3] / BlockSamples;
        int ay = sums[4] / BlockSamples;
        int az = sums[5] / BlockSamples;
        int change = FixedMath.Abs(ax - last[0]) + FixedMath.Abs(ay - last[1]) + FixedMath.Abs(az - last[2]);
        bool quiet = change < QuietChange && TurnSquares < BlockSamples * (QuietTurn >> 4) * (QuietTurn >> 4);
        _quietBlocks = quiet ? _quietBlocks + (_quietBlocks < 100 ? 1 : 0) : 0;
        if (_quietBlocks >= QuietBlocks)
        {
            Snap(ax, ay, az, 2);
            _offsetXQ4 += ((sums[0] << 4) / BlockSamples - _offsetXQ4) / 16;
            _offsetYQ4 += ((sums[1] << 4) / BlockSamples - _offsetYQ4) / 16;
            _offsetZQ4 += ((sums[2] << 4) / BlockSamples - _offsetZQ4) / 16;
        }
        else if (change < 5 * QuietChange && TurnSquares < BlockSamples * (SlowTurn >> 4) * (SlowTurn >> 4)
            && FixedMath.Abs(ax - (int)(X >> 8)) + FixedMath.Abs(ay - (int)(Y >> 8)) + FixedMath.Abs(az - (int)(Z >> 8)) > OneG / 3)
        {
            // No slow arm pushes that hard: the gyroscope has missed a turn, or there is none.
            Snap(ax, ay, az, 1);
        }

        last[0] = ax;
        last[1] = ay;
        last[2] = az;
        TurnSquares = 0;
        System.Array.Clear(sums, 0, 6);

        // In quarters of a count the squares add up to under 2^28.
        int x = (int)(X >> 10);
        int length = FixedMath.Sqrt(x * x + (int)((Y * Y + Z * Z) >> 20));
        SineQ10 = (x << 10) / (length + 1);
        IsKnown = length > OneG / 16;
    }

    private void Snap(int ax, int ay, int az, int shift)
    {
        _nearX = X += ((ax << 8) - X) >> shift;
        _nearY = Y += ((ay << 8) - Y) >> shift;
        _nearZ = Z += ((az << 8) - Z) >> shift;
    }

    // A fixed vector, seen from a sensor that turns by w, becomes v + c + (c × w) / 2, where c = v × w.
    private void Turn(long wx, long wy, long wz, long ax, long ay, long az)
    {
        long x = _nearX;
        long y = _nearY;
        long z = _nearZ;
        long cx = (y * wz - z * wy) >> 24;
        long cy = (z * wx - x * wz) >> 24;
        long cz = (x * wy - y * wx) >> 24;
        x += cx + ((cy * wz - cz * wy) >> 25);
        y += cy + ((cz * wx - cx * wz) >> 25);
        z += cz + ((cx * wy - cy * wx) >> 25);
        _nearX = ax = x + ((ax - x) >> MemoryShift);
        _nearY = ay = y + ((ay - y) >> MemoryShift);
        _nearZ = az = z + ((az - z) >> MemoryShift);

        x = X;
        y = Y;
        z = Z;
        cx = (y * wz - z * wy) >> 24;
        cy = (z * wx - x * wz) >> 24;
        cz = (x * wy - y * wx) >> 24;
        x += cx + ((cy * wz - cz * wy) >> 25);
        y += cy + ((cz * wx - cx * wz) >> 25);
        z += cz + ((cx * wy - cy * wx) >> 25);
        X = x + ((ax - x) >> MemoryShift);
        Y = y + ((ay - y) >> MemoryShift);
        Z = z + ((az - z) >> MemoryShift);

        // The series grows a vector at turns of over 60° a sample, so one that has run away starts again.
        _started = X * X + Y * Y + Z * Z < 1L << 47;
    }
}
