using CsCheck;
using Radialis.Protocol;
using Radialis.Signals;
using Radialis.Simulator;
using Radialis.Tests.Signals.Plain;

namespace Radialis.Tests.Signals;

/// <summary>Each fused or unrolled loop for force and motion gives exactly what its plain version does.</summary>
public class FusedWristLoopTests
{
    private static readonly Gen<int> Seeds = Gen.Int[1, 9999];

    [Fact]
    public void Force_cleaning() =>
        Gen.Select(Seeds, Gen.Int[1, 32])
            .Check(input =>
            {
                (int seed, int blockSamples) = input;
                var random = new SeededRandom(seed);
                Axes heldDown = RandomAxes(random, 30_000);
                Axes[] samples = [.. Enumerable.Range(0, 400).Select(_ => heldDown + RandomAxes(random, 500))];
                var tonometer = new Tonometer(new Stages());
                var plain = new PlainTonometer(samples[0]);

                foreach (Axes[] block in samples.Chunk(blockSamples))
                {
                    tonometer.Process(ForceBlock(block), firstTick: 0, heightCm: 0);

                    Assert.Equal(plain.Clean(block), NewestValues(tonometer.Trace, 2 * block.Length));
                }
            });

    [Fact]
    public void Turning() =>
        Gen.Select(Seeds, Gen.Int[1, Tilt.BlockSamples])
            .Check(input =>
            {
                (int seed, int chunkSamples) = input;
                var random = new SeededRandom(seed);
                Axes gyroOffset = RandomAxes(random, 4);
                Tilt tilt = RestedTilt(gyroOffset, gravity: RandomAxes(random, 500) + new Axes(0, 0, Tilt.OneG));
                var plain = new PlainTilt(UpQ8(tilt), gyroOffset);

                foreach (MotionSample[] chunk in RandomMotion(random, 20).Chunk(chunkSamples))
                {
                    tilt.Add(Words(chunk), 0, Tilt.WordsPerSample * chunk.Length);
                    foreach (MotionSample sample in chunk)
                    {
                        plain.Add(sample.Gyro, sample.Acceleration);
                    }

                    Assert.Equal(plain.UpQ8, UpQ8(tilt));
                    Assert.Equal(plain.TurnSquares, tilt.TurnSquares);
                }
            });

    [Fact]
    public void Up_starts_as_the_mean_acceleration_of_the_first_block() =>
        Gen.Select(Seeds, Gen.Int[1, Tilt.BlockSamples])
            .Check(input =>
            {
                (int seed, int chunkSamples) = input;
                MotionSample[] block = RandomMotion(new SeededRandom(seed), Tilt.BlockSamples);
                var tilt = new Tilt();

                foreach (MotionSample[] chunk in block.Chunk(chunkSamples))
                {
                    tilt.Add(Words(chunk), 0, Tilt.WordsPerSample * chunk.Length);
                }

                tilt.EndBlock();

                Axes sum = block.Aggregate(default(Axes), (total, sample) => total + sample.Acceleration);
                Assert.Equal(sum / block.Length * 256, UpQ8(tilt));
            });

    [Fact]
    public void Shake_and_steps()
    {
        var decisionsSeen = new HashSet<(bool Stirring, bool Stepping)>();

        Gen.Select(Seeds, Gen.Int[1, Tilt.BlockSamples])
            .Check(input =>
            {
                (int seed, int chunkSamples) = input;
                var gate = new MotionGate();
                var plain = new PlainMotionGate();

                foreach (MotionSample[] block in Bouncing(new SeededRandom(seed), 500).Chunk(Tilt.BlockSamples))
                {
                    foreach (MotionSample[] chunk in block.Chunk(chunkSamples))
                    {
                        gate.Add(Words(chunk), 0, Tilt.WordsPerSample * chunk.Length);
                    }

                    // A turn of 0 could pass for a skimmed block. One of 1 still counts as no turn.
                    gate.EndBlock(turnSquares: 1);
                    plain.AddBlock([.. block.Select(sample => sample.Acceleration)]);

                    Assert.Equal((plain.Stirring, plain.Stepping), (gate.Stirring, gate.Stepping));
                    decisionsSeen.Add((gate.Stirring, gate.Stepping));
                }
            });

        // Still, shaking and walking.
        Assert.Equal(3, decisionsSeen.Count);
    }

    private static Axes RandomAxes(SeededRandom random, int mostCounts)
    {
        long Next() => (long)random.Between(-mostCounts, mostCounts);

        return new Axes(Next(), Next(), Next());
    }

    private static MotionSample[] RandomMotion(SeededRandom random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new MotionSample(
                    Gyro: RandomAxes(random, 16_000),
                    Acceleration: RandomAxes(random, 32_000)
                )),
        ];

    /// <summary>A bounce whose size and period lie on either side of the gate's limits, with some noise.</summary>
    private static IEnumerable<MotionSample> Bouncing(SeededRandom random, int count)
    {
        double periodSamples = random.Between(4, 34);
        double bounceG = random.Between(0.03, 0.15);
        for (int i = 0; i < count; i++)
        {
            double g = 1 + (bounceG * double.SinPi(2 * i / periodSamples));
            long perAxis = (long)(g * Tilt.OneG / Math.Sqrt(3));
            yield return new MotionSample(default, new Axes(perAxis, -perAxis, perAxis) + RandomAxes(random, 100));
        }
    }

    /// <summary>At rest for long enough to learn once, which takes a 16th of the gyroscope's rate as offset.</summary>
    private static Tilt RestedTilt(Axes gyroOffset, Axes gravity)
    {
        var tilt = new Tilt();
        long[] words = Words(Enumerable.Repeat(new MotionSample(gyroOffset * 16, gravity), Tilt.BlockSamples));
        for (int block = 0; block < 9; block++)
        {
            tilt.Add(words, 0, words.Length);
            tilt.EndBlock();
        }

        return tilt;
    }

    private static Axes UpQ8(Tilt tilt) => new(tilt.X, tilt.Y, tilt.Z);

    private static long[] Words(IEnumerable<MotionSample> samples) =>
        [.. samples.SelectMany(sample => new[] { sample.Gyro.ToWord(), sample.Acceleration.ToWord() })];

    private static AxesBlock ForceBlock(Axes[] samples)
    {
        var block = new AxesBlock(sensors: 1, samples.Length) { Count = samples.Length };
        for (int i = 0; i < samples.Length; i++)
        {
            block.Words[i] = samples[i].ToWord();
        }

        return block;
    }

    private static IEnumerable<int> NewestValues(Trace trace, int ticks) =>
        Enumerable.Range(trace.Length - ticks, ticks).Select(tick => trace.Values[tick & Trace.Mask]);

    private sealed record MotionSample(Axes Gyro, Axes Acceleration);
}
