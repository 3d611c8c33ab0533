using Examples;

RollingWorkshop.Run(Console.Out);
Console.WriteLine();
TrainDelays.Run(Console.Out);
Console.WriteLine();
CrossingRoutes.Run(Console.Out);
Console.WriteLine();
Turnaround.Run(Console.Out);
Console.WriteLine();
Fischer.Run(Console.Out);
