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

    // The wrist is quiet when it turns under 8 °/s, which leaves room for an offset, and its acceleration is steady to 20 mg.
    private const int QuietTurn = 8 << 4;
    private const int QuietSquares = BlockSamples * (QuietTurn >> 4) * (QuietTurn >> 4);
    private const int QuietChange = OneG * 20 / 1000;
    private const int QuietBlocks = 4;

    // A slow turn looks quiet for a while, and must not be learned as the gyroscope's offset.
    private const int OffsetBlocks = 8;
    private const int SlowSquares = BlockSamples * 20 * 20;

    // Vectors are in counts times 2^8, under 2^23, and a block can make one at most 2^7 times longer. A turn is under 2^25, so products fit a long.
    private long _nearX;
    private long _nearY;
    private long _nearZ;
    private int _offsetXQ4;
    private int _offsetYQ4;
    private int _offsetZQ4;
    private int _sumX;
    private int _sumY;
    private int _sumZ;
    private int _lastX;
    private int _lastY;
    private int _lastZ;
    private long _lastTurn;
    private int _quietBlocks;
    private int _length = OneG / 4;
    private bool _started;

    public long X;
    public long Y;
    public long Z;

    /// <summary>Sums over the block so far of the squared rate of turn, in counts / 16, and so under 2^26.</summary>
    public int TurnSquares;

    /// <summary>The sine of the x axis's angle above the level, in Q10.</summary>
    public int SineQ10;

    /// <summary>False while under half a g is felt.</summary>
    public bool IsKnown;

    /// <summary>Samples were lost.</summary>
    public void Restart()
    {
        _started = false;
        _quietBlocks = 0;
        TurnSquares = 0;
        _sumX = _sumY = _sumZ = 0;
    }

    /// <summary>While the wrist stays quiet, the last of some samples can stand for them all.</summary>
    /// <returns>False when they must be given to <see cref="Add"/>.</returns>
    public bool TrySkim(long[] words, int at, int end)
    {
        long turn = words[end - 2];
        long word = words[end - 1];
        int ax = (short)word;
        int ay = (short)(word >> 16);
        int az = (short)(word >> 32);
        if (
            _quietBlocks < QuietBlocks
            || Distance(ax - _lastX, ay - _lastY, az - _lastZ) >= QuietChange
            || Distance(
                (short)turn - (_offsetXQ4 >> 4),
                (short)(turn >> 16) - (_offsetYQ4 >> 4),
                (short)(turn >> 32) - (_offsetZQ4 >> 4)
            ) >= QuietTurn
        )
        {
            return false;
        }

        int count = (end - at) >> 1;
        _sumX += count * ax;
        _sumY += count * ay;
        _sumZ += count * az;
        _lastTurn = turn;
        return true;
    }

    /// <summary>Takes samples within one block, as pairs of words: the gyroscope's, then the accelerometer's.</summary>
    public void Add(long[] words, int at, int end)
    {
        int offsetX = _offsetXQ4;
        int offsetY = _offsetYQ4;
        int offsetZ = _offsetZQ4;
        int sumX = _sumX;
        int sumY = _sumY;
        int sumZ = _sumZ;
        int squares = TurnSquares;
        for (; at < end; at += 2)
        {
            long word = words[at];
            int gx = ((short)word << 4) - offsetX;
            int gy = ((short)(word >> 16) << 4) - offsetY;
            int gz = ((short)(word >> 32) << 4) - offsetZ;
            squares += (int)(((long)gx * gx + (long)gy * gy + (long)gz * gz) >> 16);
            word = words[at + 1];
            int ax = (short)word;
            int ay = (short)(word >> 16);
            int az = (short)(word >> 32);
            sumX += ax;
            sumY += ay;
            sumZ += az;
            Turn(gx * TurnQ24 >> 4, gy * TurnQ24 >> 4, gz * TurnQ24 >> 4, ax << 8, ay << 8, az << 8);
        }

        _lastTurn = words[end - 2];
        _sumX = sumX;
        _sumY = sumY;
        _sumZ = sumZ;
        TurnSquares = squares;
    }

    /// <summary>Call after every <see cref="BlockSamples"/> samples, having read <see cref="TurnSquares"/>.</summary>
    public void EndBlock()
    {
        int ax = _sumX / BlockSamples;
        int ay = _sumY / BlockSamples;
        int az = _sumZ / BlockSamples;
        int change = Distance(ax - _lastX, ay - _lastY, az - _lastZ);
        _quietBlocks =
            change < QuietChange && TurnSquares < QuietSquares ? _quietBlocks + (_quietBlocks < 99 ? 1 : -3) : 0;

        // The series that turns a vector grows it at over 60° a sample, so one that has run away starts again.
        if (!_started || _length > 2 * OneG)
        {
            _started = true;
            Snap(ax, ay, az, 0);
        }
        else if (_quietBlocks > 2 * OffsetBlocks && (_quietBlocks & 3) != 0)
        {
            // Long quiet, so one block in four is enough to follow it.
            TurnSquares = _sumX = _sumY = _sumZ = 0;
            return;
        }
        else if (_quietBlocks >= QuietBlocks)
        {
            Snap(ax, ay, az, 2);
            if (_quietBlocks >= OffsetBlocks)
            {
                _offsetXQ4 += (((short)_lastTurn << 4) - _offsetXQ4) / 16;
                _offsetYQ4 += (((short)(_lastTurn >> 16) << 4) - _offsetYQ4) / 16;
                _offsetZQ4 += (((short)(_lastTurn >> 32) << 4) - _offsetZQ4) / 16;
            }
        }
        else if (
            change < 6 * QuietChange
            && TurnSquares < SlowSquares
            && Distance(ax - (int)(X >> 8), ay - (int)(Y >> 8), az - (int)(Z >> 8)) > OneG / 3
        )
        {
            // No slow arm pushes that hard: the gyroscope has missed a turn, or there is none.
            Snap(ax, ay, az, 1);
        }

        _lastX = ax;
        _lastY = ay;
        _lastZ = az;
        TurnSquares = _sumX = _sumY = _sumZ = 0;

        // In quarters of a count. The length changes slowly, so one of Newton's steps from the last keeps up with it.
        long length = (_length + ((X * X + Y * Y + Z * Z) >> 20) / _length) >> 1;
        _length =
            length < OneG / 32 ? OneG / 32
            : length > 4 * OneG ? 4 * OneG
            : (int)length;
        int sineQ10 = (int)(X / _length);
        SineQ10 =
            sineQ10 > 1024 ? 1024
            : sineQ10 < -1024 ? -1024
            : sineQ10;
        IsKnown = _length > OneG / 8;
    }

    private static int Distance(int x, int y, int z) => (x < 0 ? -x : x) + (y < 0 ? -y : y) + (z < 0 ? -z : z);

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
    }
}
