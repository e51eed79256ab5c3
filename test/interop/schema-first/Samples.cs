namespace Zoo;

public static class Samples
{
    static readonly DateTime Noon = new(2020, 2, 29, 12, 0, 0, 5, DateTimeKind.Utc);

    public static object Of(string name) => name switch
    {
        nameof(Enclosure) => new Enclosure
        {
            Key = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff"),
            Budget = -1234.50m,
            Animals =
            [
                new Cat
                {
                    Id = 1,
                    Name = "Tom",
                    Diet = Diet.Meat,
                    BornAt = Noon,
                    Gestation = TimeSpan.FromDays(65),
                    Lives = -9,
                    Friend = new Bird { Name = "", BornAt = Noon },
                },
                new Animal(),
            ],
            Loose = [0, -1],
            Packed = [7],
            Visits = { [0] = 5, [6] = 0 },
            ByName = { ["m"] = new Mammal { BornAt = Noon } },
            Feedings = [Noon, DateTime.MaxValue],
            Area = long.MinValue,
            Map = [],
            Capacity = 0,
            OpenedAt = Noon,
            Diets = [Diet.Unknown, Diet.Plants],
        },
        nameof(Gate) => new Gate { Width = 0, Floor = 0, Guard = new Bird { BornAt = Noon } },
        _ => throw new ArgumentException($"There is no sample of {name}."),
    };
}
