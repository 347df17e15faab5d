namespace Radialis.Signals;

/// <summary>
/// Which way is up. The gyroscope carries two running means of the accelerometer along as the wrist turns, so they
/// average in a frame that stands still, where the arm's own pushes cancel and gravity is left.
/// The near mean follows the accelerometer, and the second, <see cref="X"/>, Y and Z, follows the near one.
/// </summary>
internal sealed class Tilt
{
    /// <summary>Accelerometer counts in a g.</summary>
    public const int OneG = 4096;

    /// <summary>Samples in each call of <see cref="EndBlock"/>.</summary>
    public const int BlockSamples = 5;

    /// <summary>A sample is the gyroscope's word, and then the accelerometer's.</summary>
    public const int WordsPerSample = 2;
    public const int AccelerometerWord = 1;

    // Radians in a sample of 40 ms for each gyroscope count, in Q24: 2^24 × 0.04 × π / 180 / 16.4.
    private const int TurnQ24 = 714;

    // Each mean has a memory of 32 samples.
    private const int MemoryShift = 5;

    // The wrist is quiet when it turns under 8 °/s, which leaves room for an offset,
    // and its acceleration is steady to 20 mg.
    private const int QuietTurn = 8 << 4;
    private const int QuietSquares = BlockSamples * (QuietTurn >> 4) * (QuietTurn >> 4);
    private const int QuietChange = OneG * 20 / 1000;
    private const int QuietBlocks = 4;

    // A slow turn looks quiet for a while, and must not be learned as the gyroscope's offset.
    private const int OffsetBlocks = 8;

    // Once the wrist has long been quiet, one block in four is enough to follow it.
    // The count of quiet blocks then goes round its last four values.
    private const int LongQuietBlocks = 2 * OffsetBlocks;
    private const int BlocksPerUpdate = 4;
    private const int MostQuietBlocks = 99;

    // The arm is slow when it turns under 20 °/s, and its acceleration is steady to 120 mg.
    private const int SlowSquares = BlockSamples * 20 * 20;
    private const int SlowChange = 6 * QuietChange;

    // Vectors are in counts times 2^8, under 2^23, and a block can make one at most 2^7 times longer.
    // A turn is under 2^25, so products fit a long.
    private long _nearX;
    private long _nearY;
    private long _nearZ;

    // What the gyroscope gives at rest.
    private int _offsetXQ4;
    private int _offsetYQ4;
    private int _offsetZQ4;

    // The accelerometer's sum over this block, and its mean over the last.
    private int _sumX;
    private int _sumY;
    private int _sumZ;
    private int _lastX;
    private int _lastY;
    private int _lastZ;

    private long _lastGyroWord;
    private int _quietBlocks;
    private bool _started;

    // Of the vector that points up, in counts / 4.
    private int _length = OneG / 4;

    /// <summary>The vector that points up.</summary>
    public long X;
    public long Y;
    public long Z;

    /// <summary>The squared rate of turn in counts / 16, summed over the block so far: under 2^26.</summary>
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
        ClearBlock();
    }

    /// <summary>While the wrist stays quiet, the last of some samples can stand for them all.</summary>
    /// <returns>False when they must be given to <see cref="Add"/>.</returns>
    public bool TrySkim(long[] words, int firstWord, int endWord)
    {
        if (_quietBlocks < QuietBlocks)
        {
            return false;
        }

        long accelerometerWord = words[endWord - (WordsPerSample - AccelerometerWord)];
        int ax = (short)accelerometerWord;
        int ay = (short)(accelerometerWord >> 16);
        int az = (short)(accelerometerWord >> 32);
        if (Distance(ax - _lastX, ay - _lastY, az - _lastZ) >= QuietChange)
        {
            return false;
        }

        long gyroWord = words[endWord - WordsPerSample];
        int gx = (short)gyroWord - (_offsetXQ4 >> 4);
        int gy = (short)(gyroWord >> 16) - (_offsetYQ4 >> 4);
        int gz = (short)(gyroWord >> 32) - (_offsetZQ4 >> 4);
        if (Distance(gx, gy, gz) >= QuietTurn)
        {
            return false;
        }

        int samples = (endWord - firstWord) / WordsPerSample;
        _sumX += samples * ax;
        _sumY += samples * ay;
        _sumZ += samples * az;
        _lastGyroWord = gyroWord;
        return true;
    }

    /// <summary>Takes samples within one block.</summary>
    /// <remarks>
    /// Unpacking and the block's sums are fused here, and <see cref="Turn"/> is written out for each mean. That saves
    /// 2,500 units a second while walking. PlainTilt, in the tests, must give the same values.
    /// </remarks>
    public void Add(long[] words, int firstWord, int endWord)
    {
        int offsetXQ4 = _offsetXQ4;
        int offsetYQ4 = _offsetYQ4;
        int offsetZQ4 = _offsetZQ4;
        int sumX = _sumX;
        int sumY = _sumY;
        int sumZ = _sumZ;
        int squares = TurnSquares;
        for (int i = firstWord; i < endWord; i += WordsPerSample)
        {
            long gyroWord = words[i];
            int gxQ4 = ((short)gyroWord << 4) - offsetXQ4;
            int gyQ4 = ((short)(gyroWord >> 16) << 4) - offsetYQ4;
            int gzQ4 = ((short)(gyroWord >> 32) << 4) - offsetZQ4;
            squares += (int)(((long)gxQ4 * gxQ4 + (long)gyQ4 * gyQ4 + (long)gzQ4 * gzQ4) >> 16);

            long accelerometerWord = words[i + AccelerometerWord];
            int ax = (short)accelerometerWord;
            int ay = (short)(accelerometerWord >> 16);
            int az = (short)(accelerometerWord >> 32);
            sumX += ax;
            sumY += ay;
            sumZ += az;
            Turn(
                wx: gxQ4 * TurnQ24 >> 4,
                wy: gyQ4 * TurnQ24 >> 4,
                wz: gzQ4 * TurnQ24 >> 4,
                ax: ax << 8,
                ay: ay << 8,
                az: az << 8
            );
        }

        _lastGyroWord = words[endWord - WordsPerSample];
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
        bool slow = change < SlowChange && TurnSquares < SlowSquares;
        if (change < QuietChange && TurnSquares < QuietSquares)
        {
            _quietBlocks += _quietBlocks < MostQuietBlocks ? 1 : 1 - BlocksPerUpdate;
        }
        else
        {
            _quietBlocks = 0;
        }

        ClearBlock();

        // The series that turns a vector grows it at over 60° a sample, so one that has run away starts again.
        if (!_started || _length > 2 * OneG)
        {
            _started = true;
            MoveTowards(ax, ay, az, shareShift: 0);
        }
        else if (_quietBlocks > LongQuietBlocks && _quietBlocks % BlocksPerUpdate != 0)
        {
            return;
        }
        else if (_quietBlocks >= QuietBlocks)
        {
            MoveTowards(ax, ay, az, shareShift: 2);
            if (_quietBlocks >= OffsetBlocks)
            {
                LearnOffset();
            }
        }
        else if (slow && Distance(ax - (int)(X >> 8), ay - (int)(Y >> 8), az - (int)(Z >> 8)) > OneG / 3)
        {
            // No slow arm pushes that hard: the gyroscope has missed a turn, or there is none.
            MoveTowards(ax, ay, az, shareShift: 1);
        }

        _lastX = ax;
        _lastY = ay;
        _lastZ = az;
        UpdateSine();
    }

    private static int Distance(int x, int y, int z) => (x < 0 ? -x : x) + (y < 0 ? -y : y) + (z < 0 ? -z : z);

    private void ClearBlock()
    {
        TurnSquares = 0;
        _sumX = 0;
        _sumY = 0;
        _sumZ = 0;
    }

    private void LearnOffset()
    {
        long word = _lastGyroWord;
        _offsetXQ4 += (((short)word << 4) - _offsetXQ4) / 16;
        _offsetYQ4 += (((short)(word >> 16) << 4) - _offsetYQ4) / 16;
        _offsetZQ4 += (((short)(word >> 32) << 4) - _offsetZQ4) / 16;
    }

    private void UpdateSine()
    {
        // The length changes slowly, so one of Newton's steps from the last keeps up with it.
        long squaredLength = (X * X + Y * Y + Z * Z) >> 20;
        long length = (_length + squaredLength / _length) >> 1;
        _length = FixedMath.ClampLong(length, OneG / 32, 4 * OneG);
        SineQ10 = FixedMath.Clamp((int)(X / _length), -1024, 1024);
        IsKnown = _length > OneG / 8;
    }

    /// <summary>Puts both means 1 / 2^shareShift of the way from the second mean to an acceleration.</summary>
    private void MoveTowards(int ax, int ay, int az, int shareShift)
    {
        X += ((ax << 8) - X) >> shareShift;
        Y += ((ay << 8) - Y) >> shareShift;
        Z += ((az << 8) - Z) >> shareShift;
        _nearX = X;
        _nearY = Y;
        _nearZ = Z;
    }

    /// <summary>
    /// Turns both means by w, in Q24 radians, and averages in the acceleration a.
    /// A fixed vector v, seen from a sensor that turns by w, becomes v + c + (c × w) / 2, where c = v × w.
    /// </summary>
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
        _nearX = x + ((ax - x) >> MemoryShift);
        _nearY = y + ((ay - y) >> MemoryShift);
        _nearZ = z + ((az - z) >> MemoryShift);

        x = X;
        y = Y;
        z = Z;
        cx = (y * wz - z * wy) >> 24;
        cy = (z * wx - x * wz) >> 24;
        cz = (x * wy - y * wx) >> 24;
        x += cx + ((cy * wz - cz * wy) >> 25);
        y += cy + ((cz * wx - cx * wz) >> 25);
        z += cz + ((cx * wy - cy * wx) >> 25);
        X = x + ((_nearX - x) >> MemoryShift);
        Y = y + ((_nearY - y) >> MemoryShift);
        Z = z + ((_nearZ - z) >> MemoryShift);
    }
}
